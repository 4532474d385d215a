# What `cmake --install` lays out.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(data_folder ${CMAKE_INSTALL_DATADIR}/pipewave)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pipewave)

install(TARGETS pipewave)
if(TARGET pipewave-mpi)
  install(TARGETS pipewave-mpi)
endif()
install(PROGRAMS tools/plot.py TYPE BIN RENAME pipewave-plot)

# One archive of every room's objects. Exporting the rooms themselves would make its users find
# the header-only libraries too.
add_library(pipewave_archive STATIC)
foreach(room IN LISTS library_rooms)
  target_sources(pipewave_archive PRIVATE $<TARGET_OBJECTS:pipewave_${room}>)
endforeach()
set_target_properties(pipewave_archive PROPERTIES OUTPUT_NAME pipewave EXPORT_NAME pipewave
                      LINKER_LANGUAGE CXX)
target_compile_features(pipewave_archive INTERFACE cxx_std_20)
install(TARGETS pipewave_archive EXPORT pipewave-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY api/include/pipewave TYPE INCLUDE)

install(EXPORT pipewave-targets NAMESPACE pipewave:: DESTINATION ${package_folder})
write_basic_package_version_file(pipewave-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/pipewave-config.cmake cmake/variants.cmake
        ${PROJECT_BINARY_DIR}/pipewave-config-version.cmake DESTINATION ${package_folder})

add_custom_command(OUTPUT case.schema.json COMMAND pipewave schema > case.schema.json
                   DEPENDS pipewave VERBATIM)
add_custom_target(pipewave_schema ALL DEPENDS case.schema.json)
install(FILES ${PROJECT_BINARY_DIR}/case.schema.json DESTINATION ${data_folder})

# Slim systems drop share/doc, so the examples lie outside it. The manual reaches them by a link.
install(DIRECTORY cases DESTINATION ${data_folder} FILES_MATCHING REGEX "\\.(yaml|inp|csv)$")
file(RELATIVE_PATH way_to_cases ${CMAKE_INSTALL_FULL_DOCDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/pipewave/cases)
file(CREATE_LINK ${way_to_cases} ${PROJECT_BINARY_DIR}/cases-link SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/cases-link TYPE DOC RENAME cases)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

# The notices of the libraries that are compiled in, where Debian keeps them.
install(FILES LICENSE TYPE DOC RENAME copyright)
foreach(package libcli11-dev libeigen3-dev libhdf5-dev libjs-dygraphs libsundials-dev
        nlohmann-json3-dev)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences
          RENAME ${package} OPTIONAL)
endforeach()
