# Eigen 5 does not answer a request for 3.4, so the version is checked here.
find_package(Eigen3 CONFIG REQUIRED)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "pipewave needs Eigen 3.4 or later, not ${Eigen3_VERSION}")
endif()
find_package(hwy 1.0 CONFIG REQUIRED)
find_package(SUNDIALS 6.4 CONFIG REQUIRED)
find_package(Threads REQUIRED)

pipewave_room(solver)
# Its loops over one or two links pay only when they are unrolled.
set_source_files_properties(hammer/nodes/device_cluster.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-fpeel-loops>)
target_link_libraries(pipewave_solver PUBLIC pipewave_models PRIVATE Eigen3::Eigen hwy::hwy
                      Threads::Threads)
pipewave_sundials_targets(sundials ${PIPEWAVE_PREFER_STATIC})
target_link_libraries(pipewave_solver PRIVATE ${sundials})
