clausius_library(reference)
target_link_libraries(clausius_reference PUBLIC clausius::integrators)

clausius_tests(reference clausius::reference)
