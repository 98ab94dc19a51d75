// Quad precision in software, for compilers without __float128.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <type_traits>

// Older Boost takes anything with a const_iterator for a container, and Eigen's may be void.
namespace boost::multiprecision::detail {
template <class C>
  requires requires { typename C::StorageKind; }
struct is_byte_container<C> : std::false_type {};
}  // namespace boost::multiprecision::detail

// Its pow negates a negative exponent and calls itself, without end if that is a NaN with a sign.
namespace boost::multiprecision::backends {
inline void eval_pow(cpp_bin_float_quad::backend_type& result,
                     const cpp_bin_float_quad::backend_type& base,
                     const cpp_bin_float_quad::backend_type& exponent) {
  if (eval_fpclassify(exponent) == FP_NAN) {
    result = exponent;
  } else {
    default_ops::eval_pow(result, base, exponent);
  }
}
}  // namespace boost::multiprecision::backends
