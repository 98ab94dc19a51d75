#include <Eigen/Core>

Eigen::VectorXd copy_of(const Eigen::VectorXd& x) { return x; }
