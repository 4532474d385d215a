# Defines pipewave::pipewave. The library is static, so this finds the compiled ones that it calls.
if(TARGET pipewave::pipewave)
  return()
endif()

# FindHDF5 and SUNDIALS's package compile C.
if(NOT CMAKE_C_COMPILER_LOADED)
  enable_language(C)
endif()
include(CMakeFindDependencyMacro)
find_dependency(fmt 9 CONFIG)
find_dependency(HDF5 1.10.7 MODULE COMPONENTS C HL)
find_dependency(hwy 1.0 CONFIG)
find_dependency(Iconv)
find_dependency(SUNDIALS 6.4 CONFIG)
find_dependency(Threads)
find_dependency(yaml-cpp 0.7 CONFIG)
find_dependency(ZLIB)
find_library(PIPEWAVE_UCHARDET_LIBRARY uchardet)
if(NOT PIPEWAVE_UCHARDET_LIBRARY)
  set(pipewave_FOUND FALSE)
  set(pipewave_NOT_FOUND_MESSAGE "pipewave needs uchardet (Debian: libuchardet-dev)")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/pipewave-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/variants.cmake)
pipewave_sundials_targets(_pipewave_sundials ON)
pipewave_yaml_target(_pipewave_yaml)
foreach(_pipewave_library IN ITEMS
        fmt::fmt ${HDF5_HL_LIBRARIES} HDF5::HDF5 hwy::hwy ${_pipewave_sundials}
        Iconv::Iconv Threads::Threads ${_pipewave_yaml} ZLIB::ZLIB ${PIPEWAVE_UCHARDET_LIBRARY})
  target_link_libraries(pipewave::pipewave INTERFACE $<LINK_ONLY:${_pipewave_library}>)
endforeach()
