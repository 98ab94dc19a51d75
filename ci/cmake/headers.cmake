# The include prefix: src/model/model.hpp is clausius/model/model.hpp, and cli/command.hpp is
# clausius/cli/command.hpp.
#
# In the build each is a one-line header that includes the real one, so that messages name the real
# file. Each library has its own folder of them, and so sees only the libraries that it links.

# NEW=OLD: headers of a release that have moved, and are still found under their old paths.
set(clausius_moved_headers
    "model/(derivation|inlined|laws|model|structure|system|unrolled)=system/\\1"
    "stepping/(contract|dissipation|drift_kick|driver|implicit|quadrature|scheme)=scheme/\\1"
    "files/(document|formula|limits|scope|tidy_toml|unicode)=cli/files/\\1"
    "files/files=cli/files"
    "files/pasted/interpreter=files/pasted/assignments"
    "files/pasted/roles/family=files/pasted/family"
    "outside/(chebyshev|dialogue|lift|noise|process)=cli/program/\\1"
    "outside/program=cli/program"
    "properties/paper/experiments=cli/paper/experiments"
    "formula/enclosure=formula/plateaus"
    "cli/typeset/markup=cli/typeset/prose"
    "cli/subject/equations=cli/subject/recognition"
    "cli/output/json=cli/output/analysis_json"
    "files/inputs=files/splitting_scheme"
    "scalar/series=scalar/tuned/recycler"
    "ranges/case=properties/case")

function(clausius_install_header file path)
  get_filename_component(folder "${path}" DIRECTORY)
  if(CLAUSIUS_INSTALL AND NOT path MATCHES "_(test|benchmark)$")
    install(FILES "${file}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/clausius/${folder}")
  endif()
endfunction()

function(clausius_headers target)
  set(prefix "${CMAKE_CURRENT_BINARY_DIR}/include")
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${prefix}>")
  foreach(header IN LISTS ARGN)
    file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${header}")
    string(REGEX REPLACE "^(src|inputs)/|\\.hpp$" "" path "${path}")
    file(CONFIGURE OUTPUT "${prefix}/clausius/${path}.hpp" CONTENT "#include \"@header@\"\n" @ONLY)
    clausius_install_header("${header}" "${path}")
    foreach(move IN LISTS clausius_moved_headers)
      string(REGEX MATCH "(.*)=(.*)" move "${move}")
      string(REGEX REPLACE "^${CMAKE_MATCH_1}$" "${CMAKE_MATCH_2}" old "${path}")
      if(NOT old STREQUAL path)
        file(CONFIGURE OUTPUT "${prefix}/clausius/${old}.hpp" CONTENT "#include \"clausius/@path@.hpp\"\n" @ONLY)
        clausius_install_header("${prefix}/clausius/${old}.hpp" "${old}")
      endif()
    endforeach()
  endforeach()
endfunction()
