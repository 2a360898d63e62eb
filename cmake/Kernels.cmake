# The kernels are the sources that work on a model's variables at points. Each is compiled once for
# every model, with the definitions below. components/physics/model.h says what a model is.
set(MF_MODELS laminar_2d laminar_3d turbulent_2d turbulent_3d)
set(MF_MODEL_laminar_2d MF_DIMENSION=2 MF_TURBULENT=0)
set(MF_MODEL_laminar_3d MF_DIMENSION=3 MF_TURBULENT=0)
set(MF_MODEL_turbulent_2d MF_DIMENSION=2 MF_TURBULENT=1)
set(MF_MODEL_turbulent_3d MF_DIMENSION=3 MF_TURBULENT=1)

# Whatever uses mf_model_NAME is compiled for that model.
foreach(model IN LISTS MF_MODELS)
  add_library(mf_model_${model} INTERFACE)
  target_compile_definitions(mf_model_${model} INTERFACE ${MF_MODEL_${model}})
endforeach()

# So that the copies can be linked together, each function that the files export gets the model's
# name as a suffix. Other code then cannot call it, except through the table of models/kernels.h.
function(mf_rename_kernels)
  set(definition "^[a-z][a-z_ ]* \\*?(mf_[a-z0-9_]+)\\(")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} lines REGEX "${definition}")
    list(FILTER lines EXCLUDE REGEX "^static ")
    foreach(line IN LISTS lines)
      if(line MATCHES "${definition}")
        set(name ${CMAKE_MATCH_1})
        foreach(model IN LISTS MF_MODELS)
          target_compile_definitions(mf_model_${model} INTERFACE ${name}=${name}_${model})
        endforeach()
      endif()
    endforeach()
  endforeach()
endfunction()
