pipewave_room(study)
target_link_libraries(pipewave_study PUBLIC pipewave_io pipewave_solver)

find_package(Boost 1.74 CONFIG REQUIRED)
find_package(Threads REQUIRED)
target_link_libraries(pipewave_study PRIVATE Boost::headers Threads::Threads)
