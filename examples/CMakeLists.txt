# own-scheme/ is a project of its own, which ci/package builds. programs/ are run by the tests of cli/.
if(NOT CLAUSIUS_BUILD_TESTS)
  return()
endif()

add_executable(odeint odeint/odeint.cpp)
clausius_configure(odeint)
target_compile_options(odeint PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(odeint PRIVATE clausius::cli)

function(expect_of_odeint stepper certificate)
  add_test(NAME Odeint.${stepper} COMMAND odeint certify ${stepper} --system pendulum --cases 20)
  set_tests_properties(Odeint.${stepper} PROPERTIES PASS_REGULAR_EXPRESSION "${certificate}")
endfunction()
expect_of_odeint(runge_kutta4 "holds 4\n.*\npoisson \\(i[^\n]*fails h\\^6")
expect_of_odeint(runge_kutta_dopri5 "holds 5\n.*\npoisson \\(i[^\n]*fails h\\^6")
expect_of_odeint(runge_kutta_fehlberg78 "holds 8\n.*\npoisson \\(i[^\n]*fails h\\^")
expect_of_odeint(velocity_verlet "holds 2\n.*\npoisson \\(i[^\n]*holds.*degeneracy[^\n]*fails h\\^3.*holds strong")
expect_of_odeint(symplectic_rkn_sb3a_mclachlan "holds 2\n.*\npoisson \\(i[^\n]*holds.*degeneracy[^\n]*fails h\\^5.*holds strong")

foreach(library scipy ase openmm lammps)
  clausius_pytest("${CMAKE_CURRENT_SOURCE_DIR}/libraries/test_${library}.py" "'${CLAUSIUS_TEST_PYTHON}' -c 'import ${library}'")
endforeach()
clausius_pytest("${CMAKE_CURRENT_SOURCE_DIR}/libraries/test_compiled.py" "cc -E -include arkode/arkode_erkstep.h - </dev/null >/dev/null")
