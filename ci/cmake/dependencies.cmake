# What Eigen and libquadmath need of a build, be it ours or that of a project which finds our package.

# Vectors are allocated on one side of a library's boundary and freed on the other, so both must use
# one allocator. The setting goes on Eigen's own target, to reach a user's other libraries as well.
function(clausius_align_eigen bytes)
  get_target_property(eigen Eigen3::Eigen ALIASED_TARGET)
  if(NOT eigen)
    set(eigen Eigen3::Eigen)
  endif()
  set_property(TARGET ${eigen} APPEND PROPERTY INTERFACE_COMPILE_DEFINITIONS EIGEN_MAX_ALIGN_BYTES=${bytes})
endfunction()

# Sets `option` to what Clang needs to see quadmath.h, which is among GCC's own headers. They must
# come last, because the others there would hide Clang's.
function(clausius_find_quadmath option)
  set(${option} "" PARENT_SCOPE)
  foreach(folder IN LISTS CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
    if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND EXISTS "${folder}/include/quadmath.h")
      set(${option} "-idirafter${folder}/include" PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()
