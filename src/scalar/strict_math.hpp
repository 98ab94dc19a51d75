// Refuses the flags that let a compiler assume that no number is NaN, or reorder roundings.
//
// The linker keeps one copy of each inline function, so one file with such flags could make the
// whole certifier blind.
#pragma once

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) || \
    defined(__RECIPROCAL_MATH__)
#error "Clausius needs IEEE arithmetic: compile this file with -fno-fast-math"
#elif defined(__clang__) && defined(__x86_64__)
// Clang has no macro for reordering, but it rejects this pragma then, and quotes the line.
#pragma float_control(except, on, push)  // compile this file with -fno-fast-math
#pragma float_control(pop)
#endif
