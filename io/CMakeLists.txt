pipewave_room(io)
target_link_libraries(pipewave_io PUBLIC pipewave_models)

find_package(yaml-cpp 0.7 CONFIG REQUIRED)
pipewave_yaml_target(yaml)
find_package(Iconv REQUIRED)
find_path(UCHARDET_INCLUDE_DIR uchardet/uchardet.h REQUIRED)
find_library(UCHARDET_LIBRARY uchardet REQUIRED)
target_include_directories(pipewave_io SYSTEM PRIVATE ${UCHARDET_INCLUDE_DIR})
target_link_libraries(pipewave_io PRIVATE ${yaml} ${UCHARDET_LIBRARY} Iconv::Iconv)

find_package(ZLIB REQUIRED)
target_link_libraries(pipewave_io PRIVATE ZLIB::ZLIB)

find_package(Boost 1.74 CONFIG REQUIRED)
target_link_libraries(pipewave_io PRIVATE Boost::headers)

find_path(DYGRAPHS_DIR dygraph.min.js PATHS /usr/share/javascript/dygraphs)
if(DYGRAPHS_DIR)
  find_file(DYGRAPHS_LICENCE NAMES copyright LICENSE.txt NO_DEFAULT_PATH REQUIRED
            PATHS ${DYGRAPHS_DIR} ${DYGRAPHS_DIR}/.. /usr/share/doc/libjs-dygraphs)
else()
  message(WARNING "dygraphs 2 was not found, so this build cannot write reports. Set DYGRAPHS_DIR "
                  "to the folder that holds dygraph.min.js.")
endif()
set(page ${CMAKE_CURRENT_SOURCE_DIR}/report/page)
file(GLOB page_files CONFIGURE_DEPENDS ${page}/*)
# The scripts run in this order, as one.
add_custom_command(OUTPUT assets.cpp VERBATIM DEPENDS report/embed.cmake ${page_files}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=assets.cpp -DPAGE=${page} -DDYGRAPHS=${DYGRAPHS_DIR}
          -DLICENCE=${DYGRAPHS_LICENCE}
          "-DSCRIPTS=data.js units.js widgets.js plot.js network.js layout.js verdict.js film.js profile.js history.js measured.js map.js machines.js tables.js inputs.js paper.js sweep.js study.js main.js"
          -P ${CMAKE_CURRENT_SOURCE_DIR}/report/embed.cmake)
target_sources(pipewave_io PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)

# The shared HDF5 loads curl and its kin, which takes longer than a small case does.
set(HDF5_PREFER_PARALLEL OFF)
if(PIPEWAVE_PREFER_STATIC)
  set(HDF5_USE_STATIC_LIBRARIES ON)
  find_package(HDF5 1.10.7 MODULE QUIET COMPONENTS C HL)
endif()
if(NOT HDF5_FOUND)
  set(HDF5_USE_STATIC_LIBRARIES OFF)
  find_package(HDF5 1.10.7 MODULE REQUIRED COMPONENTS C HL)
endif()
if(HDF5_IS_PARALLEL)
  message(FATAL_ERROR "pipewave needs the serial HDF5 (Debian: libhdf5-dev)")
endif()
add_library(pipewave_hdf5 INTERFACE)
target_link_libraries(pipewave_hdf5 INTERFACE ${HDF5_HL_LIBRARIES} HDF5::HDF5)
target_link_libraries(pipewave_io PRIVATE pipewave_hdf5)

find_package(nlohmann_json 3.11 CONFIG REQUIRED)
target_link_libraries(pipewave_io PRIVATE nlohmann_json::nlohmann_json)
