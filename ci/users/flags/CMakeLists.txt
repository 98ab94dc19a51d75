# A user of the integrators alone, whose compiler or flags differ from those of the package.
cmake_minimum_required(VERSION 3.22)
project(flags LANGUAGES CXX)
set(CMAKE_CXX_EXTENSIONS OFF)
find_package(clausius REQUIRED COMPONENTS integrators)

# It knows nothing of Clausius, and yet must allocate as Clausius does.
add_library(bystander SHARED bystander.cpp)
target_link_libraries(bystander PRIVATE Eigen3::Eigen)

add_executable(exchange exchange.cpp)
target_link_libraries(exchange PRIVATE clausius::integrators bystander)
