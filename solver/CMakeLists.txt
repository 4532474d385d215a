find_package(Eigen3 3.4 CONFIG REQUIRED)
find_package(hwy 1.0 CONFIG REQUIRED)
find_package(SUNDIALS 6.4 CONFIG REQUIRED)
find_package(Threads REQUIRED)

pipewave_room(solver)
target_link_libraries(pipewave_solver PUBLIC pipewave_models PRIVATE Eigen3::Eigen hwy::hwy
                      Threads::Threads)
# Static, because each shared library adds to the start-up of every run.
target_link_libraries(pipewave_solver PRIVATE SUNDIALS::ida_static SUNDIALS::nvecserial_static
                      SUNDIALS::sunlinsolklu_static)
