# scripts/fuzz builds these. Otherwise the targets only give clang-tidy its flags.
foreach(name csv document epanet path quantity)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${name}.cpp)
  pipewave_settings(fuzz_${name})
  target_compile_definitions(fuzz_${name} PRIVATE PIPEWAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(fuzz_${name} PRIVATE pipewave_io)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
