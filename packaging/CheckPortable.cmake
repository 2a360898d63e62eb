# cpack reads this before it makes a package.
if(CPACK_MF_NATIVE)
  message(WARNING "This build uses every instruction of this machine, so its package may not run "
                  "on another. For one that runs on any x86-64:\n"
                  "  cmake --preset package && cmake --build --preset package && "
                  "cpack --preset package")
endif()
