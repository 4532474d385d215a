pipewave_room(models)

find_package(Boost 1.74 CONFIG REQUIRED)
target_link_libraries(pipewave_models PRIVATE Boost::headers)
