# The Debian package that `cpack` makes of the installation.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The pipewave project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "steady and transient flow in pipe networks")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"pipewave computes valve closures, pump trips, column separation and surge
protection, and also draining tanks, siphons and pump cycles.

This package holds the command, examples, the manual and a static C++ library.
Linking with the library needs the suggested -dev packages.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)

set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For pipewave-plot.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3, python3-h5py, python3-matplotlib")
# apt installs what is recommended, and libsundials-dev brings PETSc and a Fortran compiler.
set(suggested libfmt-dev libhdf5-dev libhwy-dev libsuitesparse-dev libsundials-dev libuchardet-dev
    libyaml-cpp-dev zlib1g-dev)
if(TARGET pipewave-mpi)
  list(APPEND suggested openmpi-bin)
endif()
list(JOIN suggested ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)
include(CPack)
