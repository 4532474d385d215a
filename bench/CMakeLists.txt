find_package(benchmark 1.7 CONFIG REQUIRED)
find_package(Eigen3 3.4 CONFIG REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(pipewave_bench ${sources})
pipewave_settings(pipewave_bench)
target_link_libraries(pipewave_bench PRIVATE pipewave_io pipewave_solver benchmark::benchmark_main
                      Eigen3::Eigen OpenMP::OpenMP_CXX)
# OpenMP is there only to be compared with.
target_compile_definitions(pipewave_bench PRIVATE EIGEN_DONT_PARALLELIZE)
set_target_properties(pipewave_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
