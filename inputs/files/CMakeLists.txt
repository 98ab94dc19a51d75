clausius_find(tomlplusplus REQUIRED)

clausius_library(files COLD)
target_link_libraries(clausius_files PUBLIC clausius::integrators PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
