// Which properties decide whether a certificate passes.
#pragma once

#include "clausius/properties/detail/trial/property.hpp"

namespace clausius::detail {

/// Throws InputError for a name that is neither a property nor a group of them.
void require_known(const std::vector<std::string>& asked, bool of_scheme);

/// `options.only` or else `options.require`, spelt out. What has no meaning for any of `systems` is
/// left out, unless it is named, or is all that a named group has.
std::vector<std::string> spell_out_required(const Scheme& scheme, const Options& options,
                                            const std::vector<System>& systems);

/// Is this required property excused if it turns out to apply to no system?
bool may_apply_nowhere(const std::string& property, const Options& options);

}  // namespace clausius::detail
