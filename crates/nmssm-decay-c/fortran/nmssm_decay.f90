!> Widths and branching ratios of all sparticles in the NMSSM and the MSSM, over the C library.
!>
!> Masses and widths are in GeV, and indices count from 1. `read`, `parse`, `build`, `compute` and `text`
!> take an optional `error`, which is allocated to the reason if they fail. Without it a failure stops
!> the program. A setter's failure is reported by `build` or `compute`. A function that fails returns
!> NaN or -1. Each object owns memory until its `free`; assignment makes an alias, not a copy.
!>
!> Strings come back through subroutines, since gfortran keeps the length of a function's string in a
!> static variable, which threads would share.
module nmssm_decay
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit
    implicit none
    private
    public :: nmssm_builder, nmssm_spectrum, nmssm_options, nmssm_tables, nmssm_last_error

    !> The masses, mixing and couplings of a spectrum, while they are being set.
    type :: nmssm_builder
        type(c_ptr), private :: handle = c_null_ptr
    contains
        procedure, private :: builder_real, builder_complex, builder_real_matrix, builder_complex_matrix
        generic :: set => builder_real, builder_complex, builder_real_matrix, builder_complex_matrix
        procedure :: set_mass => builder_set_mass
        procedure :: free => builder_free
    end type

    type :: nmssm_spectrum
        type(c_ptr), private :: handle = c_null_ptr
    contains
        procedure :: build => spectrum_build
        procedure :: read => spectrum_read
        procedure :: parse => spectrum_parse
        procedure :: mass => spectrum_mass
        procedure :: code => spectrum_code
        procedure :: free => spectrum_free
    end type

    type :: nmssm_options
        type(c_ptr), private :: handle = c_null_ptr
    contains
        procedure, private :: options_number, options_switch, options_choice
        generic :: set => options_number, options_switch, options_choice
        procedure :: set_mass => options_set_mass
        procedure :: keep_table => options_keep_table
        procedure :: only => options_only
        procedure :: free => options_free
    end type

    type :: nmssm_tables
        type(c_ptr), private :: handle = c_null_ptr
    contains
        procedure :: compute => tables_compute
        procedure :: parents => tables_parents
        procedure :: width => tables_width
        procedure :: lifetime => tables_lifetime
        procedure :: ratio => tables_ratio
        procedure :: channel_count => tables_channel_count
        procedure :: daughters => tables_daughters
        procedure :: channel_value => tables_channel_value
        procedure :: note_count => tables_note_count
        procedure :: note => tables_note
        procedure :: text => tables_text
        procedure :: free => tables_free
    end type

    interface
        type(c_ptr) function c_last_error() bind(c, name="nmssm_last_error")
            import
        end function
        type(c_ptr) function c_builder_new() bind(c, name="nmssm_builder_new")
            import
        end function
        integer(c_int) function c_builder_set_mass(builder, code, mass) bind(c, name="nmssm_builder_set_mass")
            import
            type(c_ptr), value :: builder
            integer(c_int), value :: code
            real(c_double), value :: mass
        end function
        integer(c_int) function c_builder_set_complex(builder, name, re, im) bind(c, name="nmssm_builder_set_complex")
            import
            type(c_ptr), value :: builder
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), value :: re, im
        end function
        integer(c_int) function c_builder_set_matrix(builder, name, rows, columns, re, im) &
                bind(c, name="nmssm_builder_set_matrix")
            import
            type(c_ptr), value :: builder
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int), value :: rows, columns
            real(c_double), intent(in) :: re(*), im(*)
        end function
        type(c_ptr) function c_builder_build(builder) bind(c, name="nmssm_builder_build")
            import
            type(c_ptr), value :: builder
        end function
        subroutine c_builder_free(builder) bind(c, name="nmssm_builder_free")
            import
            type(c_ptr), value :: builder
        end subroutine
        type(c_ptr) function c_spectrum_read(path) bind(c, name="nmssm_spectrum_read")
            import
            character(kind=c_char), intent(in) :: path(*)
        end function
        type(c_ptr) function c_spectrum_parse(text) bind(c, name="nmssm_spectrum_parse")
            import
            character(kind=c_char), intent(in) :: text(*)
        end function
        real(c_double) function c_spectrum_mass(spectrum, code) bind(c, name="nmssm_spectrum_mass")
            import
            type(c_ptr), value :: spectrum
            integer(c_int), value :: code
        end function
        integer(c_int) function c_spectrum_code(spectrum, name) bind(c, name="nmssm_spectrum_code")
            import
            type(c_ptr), value :: spectrum
            character(kind=c_char), intent(in) :: name(*)
        end function
        subroutine c_spectrum_free(spectrum) bind(c, name="nmssm_spectrum_free")
            import
            type(c_ptr), value :: spectrum
        end subroutine
        type(c_ptr) function c_options_new() bind(c, name="nmssm_options_new")
            import
        end function
        integer(c_int) function c_options_set(options, name, number) bind(c, name="nmssm_options_set")
            import
            type(c_ptr), value :: options
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), value :: number
        end function
        integer(c_int) function c_options_choose(options, name, choice) bind(c, name="nmssm_options_choose")
            import
            type(c_ptr), value :: options
            character(kind=c_char), intent(in) :: name(*), choice(*)
        end function
        integer(c_int) function c_options_set_mass(options, code, mass) bind(c, name="nmssm_options_set_mass")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: code
            real(c_double), value :: mass
        end function
        integer(c_int) function c_options_keep_table(options, code) bind(c, name="nmssm_options_keep_table")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: code
        end function
        integer(c_int) function c_options_only(options, code) bind(c, name="nmssm_options_only")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: code
        end function
        subroutine c_options_free(options) bind(c, name="nmssm_options_free")
            import
            type(c_ptr), value :: options
        end subroutine
        type(c_ptr) function c_decays(spectrum, options) bind(c, name="nmssm_decays")
            import
            type(c_ptr), value :: spectrum, options
        end function
        integer(c_int) function c_parent_count(tables) bind(c, name="nmssm_parent_count")
            import
            type(c_ptr), value :: tables
        end function
        integer(c_int) function c_parent(tables, index) bind(c, name="nmssm_parent")
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: index
        end function
        real(c_double) function c_width(tables, parent) bind(c, name="nmssm_width")
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent
        end function
        real(c_double) function c_lifetime(tables, parent) bind(c, name="nmssm_lifetime")
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent
        end function
        real(c_double) function c_ratio(tables, parent, daughters, count) bind(c, name="nmssm_ratio")
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent, count
            integer(c_int), intent(in) :: daughters(*)
        end function
        integer(c_int) function c_channel_count(tables, parent) bind(c, name="nmssm_channel_count")
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent
        end function
        type(c_ptr) function c_channel_daughters(tables, parent, index, count) bind(c, name="nmssm_channel_daughters")
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent, index
            integer(c_int), intent(out) :: count
        end function
        real(c_double) function c_channel_value(tables, parent, index, quantity) bind(c, name="nmssm_channel_value")
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent, index
            character(kind=c_char), intent(in) :: quantity(*)
        end function
        integer(c_int) function c_note_count(tables) bind(c, name="nmssm_note_count")
            import
            type(c_ptr), value :: tables
        end function
        type(c_ptr) function c_note(tables, index) bind(c, name="nmssm_note")
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: index
        end function
        type(c_ptr) function c_text(tables, format) bind(c, name="nmssm_text")
            import
            type(c_ptr), value :: tables
            character(kind=c_char), intent(in) :: format(*)
        end function
        subroutine c_text_free(text) bind(c, name="nmssm_text_free")
            import
            type(c_ptr), value :: text
        end subroutine
        subroutine c_tables_free(tables) bind(c, name="nmssm_tables_free")
            import
            type(c_ptr), value :: tables
        end subroutine
        integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    !> Why the last failed call of this thread failed.
    subroutine nmssm_last_error(message)
        character(:), allocatable, intent(out) :: message
        call copy_string(c_last_error(), message)
    end subroutine

    !> A null pointer gives an empty string.
    subroutine copy_string(pointer, string)
        type(c_ptr), intent(in) :: pointer
        character(:), allocatable, intent(out) :: string
        character(kind=c_char), pointer :: letters(:)
        string = ""
        if (.not. c_associated(pointer)) return
        call c_f_pointer(pointer, letters, [c_strlen(pointer)])
        string = transfer(letters, repeat(" ", size(letters)))
    end subroutine

    subroutine stop_with_last_error()
        character(:), allocatable :: message
        call nmssm_last_error(message)
        write (error_unit, "(2a)") "nmssm-decay: ", message
        error stop 1
    end subroutine

    !> The length is given, not deferred, so this is safe in threads.
    pure function terminated(string)
        character(*), intent(in) :: string
        character(len_trim(string) + 1, c_char) :: terminated
        terminated = trim(string)//c_null_char
    end function

    subroutine builder_set_mass(self, code, mass)
        class(nmssm_builder), intent(inout) :: self
        integer(c_int), intent(in) :: code
        real(c_double), intent(in) :: mass
        integer(c_int) :: status
        if (.not. c_associated(self%handle)) self%handle = c_builder_new()
        status = c_builder_set_mass(self%handle, code, mass)
    end subroutine

    subroutine builder_real(self, name, number)
        class(nmssm_builder), intent(inout) :: self
        character(*), intent(in) :: name
        real(c_double), intent(in) :: number
        call builder_complex(self, name, cmplx(number, kind=c_double))
    end subroutine

    subroutine builder_complex(self, name, number)
        class(nmssm_builder), intent(inout) :: self
        character(*), intent(in) :: name
        complex(c_double), intent(in) :: number
        integer(c_int) :: status
        if (.not. c_associated(self%handle)) self%handle = c_builder_new()
        status = c_builder_set_complex(self%handle, terminated(name), real(number), aimag(number))
    end subroutine

    subroutine builder_real_matrix(self, name, matrix)
        class(nmssm_builder), intent(inout) :: self
        character(*), intent(in) :: name
        real(c_double), intent(in) :: matrix(:, :)
        call builder_complex_matrix(self, name, cmplx(matrix, kind=c_double))
    end subroutine

    !> matrix(i, j) is the component j of the mass eigenstate i, as in SLHA.
    subroutine builder_complex_matrix(self, name, matrix)
        class(nmssm_builder), intent(inout) :: self
        character(*), intent(in) :: name
        complex(c_double), intent(in) :: matrix(:, :)
        integer(c_int) :: status
        if (.not. c_associated(self%handle)) self%handle = c_builder_new()
        status = c_builder_set_matrix(self%handle, terminated(name), size(matrix, 1, c_int), size(matrix, 2, c_int), &
                                      transpose(real(matrix)), transpose(aimag(matrix)))
    end subroutine

    subroutine builder_free(self)
        class(nmssm_builder), intent(inout) :: self
        call c_builder_free(self%handle)
        self%handle = c_null_ptr
    end subroutine

    !> Stops the program if the handle is null and the caller did not ask for the error.
    logical function failed(handle, wants_error)
        type(c_ptr), intent(in) :: handle
        logical, intent(in) :: wants_error
        failed = .not. c_associated(handle)
        if (failed .and. .not. wants_error) call stop_with_last_error()
    end function

    subroutine spectrum_build(self, builder, error)
        class(nmssm_spectrum), intent(inout) :: self
        type(nmssm_builder), intent(in) :: builder
        character(:), allocatable, intent(out), optional :: error
        call self%free()
        self%handle = c_builder_build(builder%handle)
        if (failed(self%handle, present(error))) call nmssm_last_error(error)
    end subroutine

    subroutine spectrum_read(self, path, error)
        class(nmssm_spectrum), intent(inout) :: self
        character(*), intent(in) :: path
        character(:), allocatable, intent(out), optional :: error
        call self%free()
        self%handle = c_spectrum_read(terminated(path))
        if (failed(self%handle, present(error))) call nmssm_last_error(error)
    end subroutine

    subroutine spectrum_parse(self, text, error)
        class(nmssm_spectrum), intent(inout) :: self
        character(*), intent(in) :: text
        character(:), allocatable, intent(out), optional :: error
        call self%free()
        self%handle = c_spectrum_parse(terminated(text))
        if (failed(self%handle, present(error))) call nmssm_last_error(error)
    end subroutine

    real(c_double) function spectrum_mass(self, code)
        class(nmssm_spectrum), intent(in) :: self
        integer(c_int), intent(in) :: code
        spectrum_mass = c_spectrum_mass(self%handle, code)
    end function

    !> The PDG code for a name such as "stop1", or 0.
    integer(c_int) function spectrum_code(self, name)
        class(nmssm_spectrum), intent(in) :: self
        character(*), intent(in) :: name
        spectrum_code = c_spectrum_code(self%handle, terminated(name))
    end function

    subroutine spectrum_free(self)
        class(nmssm_spectrum), intent(inout) :: self
        call c_spectrum_free(self%handle)
        self%handle = c_null_ptr
    end subroutine

    subroutine options_number(self, name, number)
        class(nmssm_options), intent(inout) :: self
        character(*), intent(in) :: name
        real(c_double), intent(in) :: number
        integer(c_int) :: status
        if (.not. c_associated(self%handle)) self%handle = c_options_new()
        status = c_options_set(self%handle, terminated(name), number)
    end subroutine

    subroutine options_switch(self, name, on)
        class(nmssm_options), intent(inout) :: self
        character(*), intent(in) :: name
        logical, intent(in) :: on
        call options_number(self, name, merge(1.0_c_double, 0.0_c_double, on))
    end subroutine

    subroutine options_choice(self, name, choice)
        class(nmssm_options), intent(inout) :: self
        character(*), intent(in) :: name, choice
        integer(c_int) :: status
        if (.not. c_associated(self%handle)) self%handle = c_options_new()
        status = c_options_choose(self%handle, terminated(name), terminated(choice))
    end subroutine

    subroutine options_set_mass(self, code, mass)
        class(nmssm_options), intent(inout) :: self
        integer(c_int), intent(in) :: code
        real(c_double), intent(in) :: mass
        integer(c_int) :: status
        if (.not. c_associated(self%handle)) self%handle = c_options_new()
        status = c_options_set_mass(self%handle, code, mass)
    end subroutine

    subroutine options_keep_table(self, code)
        class(nmssm_options), intent(inout) :: self
        integer(c_int), intent(in) :: code
        integer(c_int) :: status
        if (.not. c_associated(self%handle)) self%handle = c_options_new()
        status = c_options_keep_table(self%handle, code)
    end subroutine

    subroutine options_only(self, code)
        class(nmssm_options), intent(inout) :: self
        integer(c_int), intent(in) :: code
        integer(c_int) :: status
        if (.not. c_associated(self%handle)) self%handle = c_options_new()
        status = c_options_only(self%handle, code)
    end subroutine

    subroutine options_free(self)
        class(nmssm_options), intent(inout) :: self
        call c_options_free(self%handle)
        self%handle = c_null_ptr
    end subroutine

    subroutine tables_compute(self, spectrum, options, error)
        class(nmssm_tables), intent(inout) :: self
        type(nmssm_spectrum), intent(in) :: spectrum
        type(nmssm_options), intent(in), optional :: options
        character(:), allocatable, intent(out), optional :: error
        type(nmssm_options) :: chosen
        if (present(options)) chosen = options
        call self%free()
        self%handle = c_decays(spectrum%handle, chosen%handle)
        if (failed(self%handle, present(error))) call nmssm_last_error(error)
    end subroutine

    !> The PDG codes of all sparticles.
    function tables_parents(self) result(codes)
        class(nmssm_tables), intent(in) :: self
        integer(c_int), allocatable :: codes(:)
        integer(c_int) :: i
        codes = [(c_parent(self%handle, i), i=0, c_parent_count(self%handle) - 1)]
    end function

    real(c_double) function tables_width(self, parent)
        class(nmssm_tables), intent(in) :: self
        integer(c_int), intent(in) :: parent
        tables_width = c_width(self%handle, parent)
    end function

    !> In seconds.
    real(c_double) function tables_lifetime(self, parent)
        class(nmssm_tables), intent(in) :: self
        integer(c_int), intent(in) :: parent
        tables_lifetime = c_lifetime(self%handle, parent)
    end function

    !> The daughters may come in any order. The ratio is 0 if the table lacks the channel.
    real(c_double) function tables_ratio(self, parent, daughters)
        class(nmssm_tables), intent(in) :: self
        integer(c_int), intent(in) :: parent, daughters(:)
        tables_ratio = c_ratio(self%handle, parent, daughters, size(daughters, kind=c_int))
    end function

    integer(c_int) function tables_channel_count(self, parent)
        class(nmssm_tables), intent(in) :: self
        integer(c_int), intent(in) :: parent
        tables_channel_count = c_channel_count(self%handle, parent)
    end function

    !> Empty on failure.
    function tables_daughters(self, parent, channel) result(codes)
        class(nmssm_tables), intent(in) :: self
        integer(c_int), intent(in) :: parent, channel
        integer(c_int), allocatable :: codes(:)
        integer(c_int), pointer :: borrowed(:)
        integer(c_int) :: count
        type(c_ptr) :: pointer
        pointer = c_channel_daughters(self%handle, parent, channel - 1_c_int, count)
        allocate (codes(count))
        if (count == 0) return
        call c_f_pointer(pointer, borrowed, [count])
        codes(:) = borrowed
    end function

    !> The quantity is "ratio", "width", "tree", "correction", "error" or "shift".
    real(c_double) function tables_channel_value(self, parent, channel, quantity)
        class(nmssm_tables), intent(in) :: self
        integer(c_int), intent(in) :: parent, channel
        character(*), intent(in) :: quantity
        tables_channel_value = c_channel_value(self%handle, parent, channel - 1_c_int, terminated(quantity))
    end function

    integer(c_int) function tables_note_count(self)
        class(nmssm_tables), intent(in) :: self
        tables_note_count = c_note_count(self%handle)
    end function

    !> Empty on failure.
    subroutine tables_note(self, number, note)
        class(nmssm_tables), intent(in) :: self
        integer(c_int), intent(in) :: number
        character(:), allocatable, intent(out) :: note
        call copy_string(c_note(self%handle, number - 1_c_int), note)
    end subroutine

    !> The format is "slha", "decays-only", "json", "table" or "param-card". Each line ends with a newline.
    subroutine tables_text(self, format, text, error)
        class(nmssm_tables), intent(in) :: self
        character(*), intent(in) :: format
        character(:), allocatable, intent(out) :: text
        character(:), allocatable, intent(out), optional :: error
        type(c_ptr) :: pointer
        pointer = c_text(self%handle, terminated(format))
        if (failed(pointer, present(error))) call nmssm_last_error(error)
        call copy_string(pointer, text)
        call c_text_free(pointer)
    end subroutine

    subroutine tables_free(self)
        class(nmssm_tables), intent(inout) :: self
        call c_tables_free(self%handle)
        self%handle = c_null_ptr
    end subroutine

end module
