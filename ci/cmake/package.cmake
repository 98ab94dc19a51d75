# The installed package, for find_package(clausius), and the .deb.
include(CMakePackageConfigHelpers)
set(destination "${CMAKE_INSTALL_LIBDIR}/cmake/clausius")

# Each part has its own file of targets, so that a user needs only that part's dependencies.
function(clausius_install part)
  install(TARGETS ${ARGN} EXPORT clausius-${part} INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(EXPORT clausius-${part} NAMESPACE clausius:: DESTINATION "${destination}")
endfunction()

clausius_install(integrators clausius_integrators clausius_reference clausius_convergence)
if(NOT CLAUSIUS_INTEGRATORS_ONLY)
  clausius_install(properties clausius_properties)
  clausius_install(cli clausius_files clausius_outside clausius_paper clausius_cli)
  if(TARGET clausius_gtest)
    clausius_install(gtest clausius_gtest)
  endif()
  install(TARGETS clausius)
  install(DIRECTORY examples/ DESTINATION "${CMAKE_INSTALL_DATADIR}/clausius/examples"
          USE_SOURCE_PERMISSIONS PATTERN build EXCLUDE PATTERN __pycache__ EXCLUDE)
endif()
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")

write_basic_package_version_file(clausius-config-version.cmake COMPATIBILITY AnyNewerVersion)
get_directory_property(eigen_version DIRECTORY src DEFINITION Eigen3_VERSION)
string(REGEX MATCH "^[0-9]+\\.[0-9]+" eigen_version "${eigen_version}")
configure_file(ci/cmake/clausius-config.cmake.in clausius-config.cmake @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/clausius-config.cmake" "${PROJECT_BINARY_DIR}/clausius-config-version.cmake"
              ci/cmake/dependencies.cmake DESTINATION "${destination}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Clausius project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
      "libboost-dev, libeigen3-dev, librapidcheck-dev, libgtest-dev, libfmt-dev, libtomlplusplus-dev")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox, python3-numpy")
  include(CPack)
endif()
