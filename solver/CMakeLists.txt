find_package(Eigen3 3.4 CONFIG REQUIRED)
find_package(hwy 1.0 CONFIG REQUIRED)

pipewave_room(solver)
target_link_libraries(pipewave_solver PUBLIC pipewave_models PRIVATE Eigen3::Eigen hwy::hwy)
