clausius_library(paper COLD)
target_link_libraries(clausius_paper PUBLIC clausius::properties PRIVATE fmt::fmt)
