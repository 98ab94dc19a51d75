# Stands in for Eigen 5, which Debian 12 lacks. It is enough to configure with.
add_library(Eigen3::Eigen INTERFACE IMPORTED)
