clausius_library(paper)
target_link_libraries(clausius_paper PUBLIC clausius::properties PRIVATE fmt::fmt)
target_compile_options(clausius_paper PRIVATE $<$<CONFIG:Release>:-Og>)
