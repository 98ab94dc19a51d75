// The whole clausius command, for a main of your own:
//
//   int main(int argc, char** argv) {
//     return clausius::run_command(argc, argv, {.schemes = {MyScheme{}}, .systems = {MySystem{}}});
//   }
#pragma once

#include <iosfwd>

#include "clausius/catalogue.hpp"

namespace clausius {

/// `own` is added to the built-in schemes and systems. Returns the exit status: 0 if all that is
/// required holds, 1 if not, and 2 if the call or an input is wrong.
int run_command(int argc, const char* const* argv, const Catalogue& own = {});

/// The same on other streams, with no colour and no progress. `words` starts with the program's
/// name.
int run_command(const std::vector<std::string>& words, std::ostream& out, std::ostream& err,
                const Catalogue& own = {});

}  // namespace clausius
