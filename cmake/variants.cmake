# Libraries name their targets by release, and come static, shared or both. The installed package
# uses these too.

# Static where there is a choice, because each shared library adds to the start-up of every run.
function(pipewave_sundials_targets result prefer_static)
  set(targets "")
  foreach(part ida nvecserial sunlinsolklu)
    if(TARGET SUNDIALS::${part}_static AND (prefer_static OR NOT TARGET SUNDIALS::${part}_shared))
      list(APPEND targets SUNDIALS::${part}_static)
    else()
      list(APPEND targets SUNDIALS::${part}_shared)
    endif()
  endforeach()
  set(${result} ${targets} PARENT_SCOPE)
endfunction()

function(pipewave_yaml_target result)
  if(TARGET yaml-cpp::yaml-cpp)
    set(${result} yaml-cpp::yaml-cpp PARENT_SCOPE)
  else()
    set(${result} yaml-cpp PARENT_SCOPE)
  endif()
endfunction()
