#include <clausius/properties/gtest.hpp>

#include "morse.hpp"
#include "myabay.hpp"

// One test for each system and property, such as myabay/morse.poisson.
const bool enrolled =
    clausius::enrol(Myabay{}, {.systems = {Morse{}, clausius::built_in().system("two-gas")},
                               .options = {.cases = 200, .command = "./verify"}});
