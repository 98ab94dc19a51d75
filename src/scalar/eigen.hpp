// Eigen, with the allocator that the libraries were built with.
//
// Left alone, Eigen chooses one by the instruction set and the sanitizers of each source file, and
// a vector that crosses from one choice to another corrupts the heap. At 64 bytes it has no choice.
#pragma once

// CMake's targets define both. These serve a build without them.
#ifndef CLAUSIUS_EIGEN_ALIGNMENT
#define CLAUSIUS_EIGEN_ALIGNMENT 64
#endif
#ifndef EIGEN_MAX_ALIGN_BYTES
#define EIGEN_MAX_ALIGN_BYTES CLAUSIUS_EIGEN_ALIGNMENT
#endif

#include <Eigen/Core>

#if EIGEN_MAX_ALIGN_BYTES != CLAUSIUS_EIGEN_ALIGNMENT || \
    EIGEN_DEFAULT_ALIGN_BYTES != CLAUSIUS_EIGEN_ALIGNMENT
#error "EIGEN_MAX_ALIGN_BYTES must be as Clausius was built, 64 by default, and enough for -march"
#endif
