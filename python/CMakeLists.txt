set(CLAUSIUS_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package goes, under the prefix")
if(CLAUSIUS_INSTALL)
  install(DIRECTORY clausius DESTINATION "${CLAUSIUS_PYTHON_DIR}" PATTERN __pycache__ EXCLUDE)
endif()

# clausius_pytest(FILE probe): a test, which is skipped unless the shell command `probe` succeeds.
function(clausius_pytest file probe)
  get_filename_component(folder "${file}" DIRECTORY)
  get_filename_component(name "${file}" NAME_WE)
  string(REPLACE "test_" "Python." name "${name}")
  set(python "${CLAUSIUS_TEST_PYTHON}")
  add_test(NAME ${name} WORKING_DIRECTORY "${folder}" COMMAND sh -c
           "'${python}' -c 'import numpy, pytest' && ${probe} || exit 77; '${python}' -m pytest -q -p no:cacheprovider '${file}'")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
    "CLAUSIUS=${PROJECT_BINARY_DIR}/clausius;PYTHONPATH=${PROJECT_SOURCE_DIR}/python;PYTHONDONTWRITEBYTECODE=1;OMP_NUM_THREADS=1")
endfunction()

if(CLAUSIUS_BUILD_TESTS)
  find_program(CLAUSIUS_TEST_PYTHON python3 HINTS /usr/bin DOC "The Python that runs the tests: by default the system's")
  file(GLOB tests CONFIGURE_DEPENDS tests/test_*.py)
  foreach(test IN LISTS tests)
    clausius_pytest("${test}" true)
  endforeach()
endif()
