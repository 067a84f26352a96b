! Checks the Fortran module's refusals, and prints a file's tables with every option changed.
! Run from the repository's root.
program interface_test
    use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
    use nmssm_decay
    implicit none
    type(nmssm_builder) :: builder
    type(nmssm_spectrum) :: spectrum
    type(nmssm_options) :: options
    type(nmssm_tables) :: tables
    character(:), allocatable :: error, text
    character(64) :: padded_path = "examples/input.slha"

    call builder%set("scalar_mixing", reshape([(0d0, 1d0), (0d0, 0d0), (0d0, 0d0), (1d0, 0d0)], [2, 2]))
    call spectrum%build(builder, error)
    call expect("scalar_mixing must be real")
    call spectrum%parse("BLOCK MASS"//new_line("a")//" 1000021 x"//new_line("a"), error)
    call expect("block MASS")
    call spectrum%read(padded_path, error)
    if (allocated(error)) error stop "a success must clear the error"
    if (spectrum%mass(spectrum%code("gluino")) < 2000) error stop "the gluino's mass is wrong"

    call options%set("mediators", "light")
    call tables%compute(spectrum, options, error)
    call expect("off-shell")
    if (size(tables%parents()) /= 0 .or. .not. ieee_is_nan(tables%lifetime(1000021))) error stop "no tables yet"
    call options%free()

    call options%set("qcd", .false.)
    call options%set("loops", .false.)
    call options%set("gravitino", .true.)
    call options%set("multilim", 0d0)
    call options%set("min_br", 1d-6)
    call options%set("tolerance", 1d-3)
    call options%set("mediators", "off-shell")
    call options%set("conventions", "nmsdecay")
    call options%set("higgs_tables", "missing")
    call options%set_mass(1000039, 1d-9)
    call tables%compute(spectrum, options)
    if (size(tables%daughters(1000021, 0)) /= 0) error stop "channels count from 1"
    call tables%text("xml", text, error)
    call expect("unknown format")
    call tables%text("slha", text)
    write (*, "(a)") text(:len(text) - 1)

    call tables%free()
    call options%free()
    call spectrum%free()
    call builder%free()

contains

    subroutine expect(words)
        character(*), intent(in) :: words
        if (.not. allocated(error)) error stop "no error, expected: "//words
        if (index(error, words) == 0) error stop error
    end subroutine

end program
