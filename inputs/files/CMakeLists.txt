clausius_find(tomlplusplus REQUIRED)

clausius_library(files)
target_link_libraries(clausius_files PUBLIC clausius::integrators PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
target_compile_options(clausius_files PRIVATE $<$<CONFIG:Release>:-Og>)  # mostly text, and slow to optimise
