// The command that repeats one case.
#pragma once

#include "clausius/properties/options.hpp"
#include "clausius/ranges/case.hpp"

namespace clausius {

/// `word` as one word for a POSIX shell, whatever it holds.
std::string shell_word(std::string_view word);

/// With no scheme, it is an audit.
std::string replay_command(const Scheme* scheme, const System& system, const Case& at,
                           std::string_view property, const Options& options);

namespace detail {
/// A command line for the shell; or with --function, the call in Python that it stands for.
std::string as_typed(const std::vector<std::string>& words);
}  // namespace detail

}  // namespace clausius
