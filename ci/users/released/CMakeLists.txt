# The examples of the release in the folder RELEASE, and a file that includes each of its headers.
cmake_minimum_required(VERSION 3.22)
project(released LANGUAGES CXX)
find_package(clausius 1.0 REQUIRED COMPONENTS integrators properties gtest cli)
enable_testing()
add_subdirectory("${RELEASE}/examples/own-scheme" own-scheme)

add_executable(odeint "${RELEASE}/examples/odeint/odeint.cpp" "${RELEASE}/headers.cpp")
target_link_libraries(odeint PRIVATE clausius::integrators clausius::reference clausius::convergence
                                     clausius::properties clausius::gtest clausius::cli)
add_test(NAME odeint COMMAND odeint certify runge_kutta4 --system pendulum --cases 5 --require order)
