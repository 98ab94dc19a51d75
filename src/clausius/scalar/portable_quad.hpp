// Quad precision in software, for compilers without __float128.
#pragma once

#include <Eigen/Core>
#include <boost/multiprecision/traits/is_byte_container.hpp>
#include <concepts>

// Boost 1.74 takes anything with a const_iterator for a container, and Eigen's may be void.
namespace boost::multiprecision::detail {
template <class C>
  requires requires { typename C::StorageKind; }
struct is_byte_container<C> : boost::false_type {};
}  // namespace boost::multiprecision::detail

#include <boost/multiprecision/cpp_bin_float.hpp>
