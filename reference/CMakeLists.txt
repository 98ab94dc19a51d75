clausius_library(reference)
target_link_libraries(clausius_reference PUBLIC clausius::integrators)
# Double-double arithmetic relies on every rounding happening as written.
target_compile_options(clausius_reference PRIVATE -fno-fast-math)

clausius_tests(reference clausius::reference)
