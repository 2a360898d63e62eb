"""A Spack recipe. UNTESTED: it has never been run through Spack.

Copy it to packages/macroflow/package.py in a Spack repository of your own. Then, in a checkout:

    spack dev-build macroflow@0.1.0
"""

from spack.package import CMakePackage, depends_on, version


class Macroflow(CMakePackage):  # type: ignore[misc]
    """Compressible Navier-Stokes flow by the macro-element HDG method."""

    has_code = False  # it is built from a checkout
    version("0.1.0")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("mpi")
    depends_on("trilinos@13.2: +mpi +shared +amesos2 +belos +tpetra +zoltan")
    depends_on("seacas +libraries ~applications")
    depends_on("netcdf-c")
    depends_on("mumps +mpi +double")
    depends_on("cgns +hdf5")
    depends_on("hdf5")
    depends_on("suite-sparse")
    depends_on("openblas")
    depends_on("iconv")
    depends_on("libyaml")
    depends_on("muparser")
    depends_on("zlib-api")

    def cmake_args(self) -> list[str]:
        # Spack's compiler wrappers name the processor.
        return [self.define("MF_NATIVE", False), self.define("BUILD_TESTING", False)]
