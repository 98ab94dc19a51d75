clausius_library(convergence)
target_link_libraries(clausius_convergence PUBLIC clausius::reference)

clausius_tests(convergence clausius::convergence)
