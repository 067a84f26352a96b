!> NMSDECAY and NS_OUTPUT for NMSSMTools 5.6.2. Put this file and the library on its link line before
!> sources.a, and they take the place of its own sparticle decays. docs/nmssmtools.md has the commands.
!>
!> The spectrum goes to the library as the SLHA text that NMSSMTools would write, so the tables are those of
!> `nmssm-decay run` on that file. The file needs no other source.

!> The part of the C library that is used here.
module nmsdecay_library
    use, intrinsic :: iso_c_binding
    implicit none

    interface
        type(c_ptr) function nmssm_last_error() bind(c)
            import
        end function
        type(c_ptr) function nmssm_spectrum_parse(text) bind(c)
            import
            character(kind=c_char), intent(in) :: text(*)
        end function
        type(c_ptr) function nmssm_options_new() bind(c)
            import
        end function
        integer(c_int) function nmssm_options_set(options, name, number) bind(c)
            import
            type(c_ptr), value :: options
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), value :: number
        end function
        integer(c_int) function nmssm_options_choose(options, name, choice) bind(c)
            import
            type(c_ptr), value :: options
            character(kind=c_char), intent(in) :: name(*), choice(*)
        end function
        type(c_ptr) function nmssm_decays(spectrum, options) bind(c)
            import
            type(c_ptr), value :: spectrum, options
        end function
        real(c_double) function nmssm_width(tables, parent) bind(c)
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent
        end function
        real(c_double) function nmssm_ratio(tables, parent, daughters, count) bind(c)
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent, count
            integer(c_int), intent(in) :: daughters(*)
        end function
        integer(c_int) function nmssm_channel_count(tables, parent) bind(c)
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent
        end function
        type(c_ptr) function nmssm_channel_daughters(tables, parent, index, count) bind(c)
            import
            type(c_ptr), value :: tables
            integer(c_int), value :: parent, index
            integer(c_int), intent(out) :: count
        end function
        type(c_ptr) function nmssm_text(tables, format) bind(c)
            import
            type(c_ptr), value :: tables
            character(kind=c_char), intent(in) :: format(*)
        end function
        subroutine nmssm_spectrum_free(spectrum) bind(c)
            import
            type(c_ptr), value :: spectrum
        end subroutine
        subroutine nmssm_options_free(options) bind(c)
            import
            type(c_ptr), value :: options
        end subroutine
        subroutine nmssm_tables_free(tables) bind(c)
            import
            type(c_ptr), value :: tables
        end subroutine
        subroutine nmssm_text_free(text) bind(c)
            import
            type(c_ptr), value :: text
        end subroutine
        integer(c_size_t) function strlen(text) bind(c)
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    subroutine copy_string(pointer, text)
        type(c_ptr), intent(in) :: pointer
        character(:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(pointer, letters, [strlen(pointer)])
        allocate (character(size(letters)) :: text)
        text = transfer(letters, text)
    end subroutine

end module

!> From NMSSMTools' COMMON blocks to SLHA.
module nmsdecay_spectrum
    implicit none
    private
    public :: write_spectrum

    character(:), allocatable :: text

contains

    subroutine write_spectrum(par, slha)
        double precision, intent(in) :: par(*)
        character(:), allocatable, intent(out) :: slha
        text = ""
        call line("BLOCK SPINFO")
        call line(" 1 NMSSMTools")
        call line(" 2 5.6.2")
        call write_masses()
        call write_mixing(atan(par(3)))
        call write_couplings(par)
        call write_soft_terms(par)
        call move_alloc(text, slha)
    end subroutine

    subroutine write_masses()
        double precision :: alpha_s, alpha_em, fermi, unused_gauge(3)
        double precision :: strange, charm, running_bottom, pole_bottom, top, tau, muon, z, w
        double precision :: scalars(3), scalar_mixing(3, 3), pseudoscalars(2), pseudoscalar_mixing(2, 2), charged
        double precision :: gluino, charginos(2), u(2, 2), v(2, 2), neutralinos(5), n(5, 5)
        double precision :: up_r, up_l, down_r, down_l, lepton_r, lepton_l, neutrino, third(7), unused_sfermions(7)
        double precision :: gravitino, unused_gravitino(2)
        integer :: has_gravitino, family
        common /gauge/ alpha_s, alpha_em, fermi, unused_gauge
        common /smspec/ strange, charm, running_bottom, pole_bottom, top, tau, muon, z, w
        common /higgspec/ scalars, scalar_mixing, pseudoscalars, pseudoscalar_mixing, charged
        common /susyspec/ gluino, charginos, u, v, neutralinos, n
        common /sfspec/ up_r, up_l, down_r, down_l, lepton_r, lepton_l, neutrino, third, unused_sfermions
        common /m32/ gravitino, unused_gravitino, has_gravitino

        call line("BLOCK MODSEL")
        call line(" 3 1")
        if (has_gravitino == 1) call line(" 1 2")
        call line("BLOCK SMINPUTS")
        call entries([1, 2, 3, 4, 5, 6, 7], [1 / alpha_em, fermi, alpha_s, z, running_bottom, top, tau])
        ! There is no code 5, since the library derives the b's pole mass from SMINPUTS. Fermion masses keep their signs.
        call line("BLOCK MASS")
        call entries([6, 15, 23, 24, 25, 35, 45, 36, 46, 37], [top, tau, z, w, scalars, pseudoscalars, charged])
        call entries(1000000 + [21, 22, 23, 25, 35, 45, 24, 37], [gluino, neutralinos, charginos])
        ! The smuons have the selectrons' masses, as in the file. The mixed smuons of /SFSPEC/ serve g - 2 alone.
        do family = 0, 2, 2
            call entries(family + [1000001, 2000001, 1000002, 2000002], [down_l, down_r, up_l, up_r])
            call entries(family + [1000011, 2000011, 1000012], [lepton_l, lepton_r, neutrino])
        end do
        call entries([1000006, 2000006, 1000005, 2000005, 1000015, 2000015, 1000016], third)
        if (has_gravitino == 1) call entries([1000039], [gravitino])
    end subroutine

    !> NMSSMTools orders the Higgs doublets and the higgsinos as (Hu, Hd), and SLHA as (Hd, Hu). It splits the
    !> pseudoscalars' doublet part by the angle beta at MZ.
    subroutine write_mixing(beta)
        double precision, intent(in) :: beta
        double precision :: scalars(3), s(3, 3), pseudoscalars(2), p(2, 2), charged
        double precision :: gluino, charginos(2), u(2, 2), v(2, 2), neutralinos(5), n(5, 5)
        double precision :: sfermions(14), cosines(3), smuons(4)
        common /higgspec/ scalars, s, pseudoscalars, p, charged
        common /susyspec/ gluino, charginos, u, v, neutralinos, n
        common /sfspec/ sfermions, cosines, smuons

        call matrix("NMHMIX", s(:, [2, 1, 3]))
        call matrix("NMAMIX", reshape([p(:, 1) * sin(beta), p(:, 1) * cos(beta), p(:, 2)], [2, 3]))
        call matrix("NMNMIX", n(:, [1, 2, 4, 3, 5]))
        call matrix("UMIX", u)
        call matrix("VMIX", v)
        call matrix("STOPMIX", rotation(cosines(1)))
        call matrix("SBOTMIX", rotation(cosines(2)))
        call matrix("STAUMIX", rotation(cosines(3)))
    end subroutine

    !> The couplings are at the SUSY scale Q. tan(beta) and v are at the scale of the stops, as the squark angles are.
    subroutine write_couplings(par)
        double precision, intent(in) :: par(*)
        double precision :: q_squared, stop_scale_squared, gauge_squared(3), yukawas(3)
        double precision :: wave_functions(3), vu, vd, tan_beta, unused_before(4), mu_at_stops, unused_after
        common /renscale/ q_squared
        common /stsbscale/ stop_scale_squared
        common /susycoup/ gauge_squared, yukawas
        common /qhiggs/ wave_functions, vu, vd, tan_beta
        common /qpar/ unused_before, mu_at_stops, unused_after

        call line("BLOCK MINPAR")
        call entries([3], [par(3)])
        call header("HMIX", stop_scale_squared)
        call entries([1, 2, 3, 4, 5], [mu_at_stops, tan_beta, sqrt(2 * (vu**2 + vd**2)), par(23)**2, par(24)**2])
        call header("GAUGE", q_squared)
        call entries([1, 2, 3], sqrt(gauge_squared))
        call third_generation(["YU", "YD", "YE"], q_squared, yukawas)
        call third_generation(["AU", "AD", "AE"], q_squared, par(12:14))
        ! The muon's, in the block that is still open.
        call element([2, 2], par(25))
    end subroutine

    subroutine write_soft_terms(par)
        double precision, intent(in) :: par(*)
        double precision :: q_squared, soft_hu, soft_hd, soft_s, z3_breaking(5), squared(15)
        common /renscale/ q_squared
        common /susymh/ soft_hu, soft_hd, soft_s
        common /susyext/ z3_breaking

        call header("MSOFT", q_squared)
        call entries([1, 2, 3, 21, 22], [par(20:22), soft_hd, soft_hu])
        squared = par([18, 18, 10, 19, 19, 11, 15, 15, 7, 16, 16, 8, 17, 17, 9])
        call entries([31, 32, 33, 34, 35, 36, 41, 42, 43, 44, 45, 46, 47, 48, 49], sign(sqrt(abs(squared)), squared))
        call header("NMSSMRUN", q_squared)
        call entries([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12], [par([1, 2, 5, 6, 4]), z3_breaking(1:4), soft_s, z3_breaking(5)])
    end subroutine

    function rotation(cosine)
        double precision, intent(in) :: cosine
        double precision :: rotation(2, 2), sine
        sine = sqrt(max(1 - cosine**2, 0d0))
        rotation = reshape([cosine, -sine, sine, cosine], [2, 2])
    end function

    subroutine third_generation(names, scale_squared, values)
        character(*), intent(in) :: names(3)
        double precision, intent(in) :: scale_squared, values(3)
        integer :: k
        do k = 1, 3
            call header(names(k), scale_squared)
            call element([3, 3], values(k))
        end do
    end subroutine

    subroutine matrix(name, values)
        character(*), intent(in) :: name
        double precision, intent(in) :: values(:, :)
        integer :: row, column
        call line("BLOCK " // name)
        do row = 1, size(values, 1)
            do column = 1, size(values, 2)
                call element([row, column], values(row, column))
            end do
        end do
    end subroutine

    subroutine entries(indices, values)
        integer, intent(in) :: indices(:)
        double precision, intent(in) :: values(:)
        integer :: k
        do k = 1, size(indices)
            call element(indices(k:k), values(k))
        end do
    end subroutine

    !> With the nine digits of the file.
    subroutine element(indices, value)
        integer, intent(in) :: indices(:)
        double precision, intent(in) :: value
        character(44) :: buffer
        write (buffer(:18), "(2i9)") indices
        write (buffer(19:), "(es26.8e3)") value
        call line(buffer)
    end subroutine

    subroutine header(name, scale_squared)
        character(*), intent(in) :: name
        double precision, intent(in) :: scale_squared
        character(26) :: buffer
        write (buffer, "(es26.8e3)") sqrt(scale_squared)
        call line("BLOCK " // name // " Q=" // buffer)
    end subroutine

    subroutine line(content)
        character(*), intent(in) :: content
        text = text // content // new_line("a")
    end subroutine

end module

!> The tables of the last point. An edited OUTPUT routine may `use` this module for any width or ratio.
module nmsdecay_tables
    use, intrinsic :: iso_fortran_env, only: error_unit
    use nmsdecay_library
    implicit none
    private
    public :: compute_tables, write_tables, sparticle_width, sparticle_ratio, many_body_ratio

    type(c_ptr) :: tables = c_null_ptr
    !> Why there are no tables.
    character(:), allocatable :: refusal

contains

    !> Edit this to change an option. docs/python.md lists their names.
    subroutine choose_options(options)
        type(c_ptr), intent(in) :: options
        integer(c_int) :: status
        ! A setter that fails makes the calculation fail, with its message.
        status = nmssm_options_set(options, "multilim" // c_null_char, 0.01d0)
        status = nmssm_options_choose(options, "conventions" // c_null_char, "physical" // c_null_char)
    end subroutine

    subroutine compute_tables(slha)
        character(*), intent(in) :: slha
        type(c_ptr) :: spectrum, options
        call nmssm_tables_free(tables)
        tables = c_null_ptr
        options = nmssm_options_new()
        call choose_options(options)
        spectrum = nmssm_spectrum_parse(slha // c_null_char)
        if (c_associated(spectrum)) tables = nmssm_decays(spectrum, options)
        if (.not. c_associated(tables)) then
            call copy_string(nmssm_last_error(), refusal)
            write (error_unit, "(2a)") "nmssm-decay: this point has no sparticle decays, and so passes the " // &
                "trilepton check unchecked: ", refusal
        end if
        call nmssm_spectrum_free(spectrum)
        call nmssm_options_free(options)
    end subroutine

    !> In GeV, by PDG code. It is 0 for a point that was refused.
    double precision function sparticle_width(parent)
        integer, intent(in) :: parent
        sparticle_width = 0
        if (c_associated(tables)) sparticle_width = nmssm_width(tables, parent)
    end function

    !> The daughters may come in any order. It is 0 for a channel that the table lacks.
    double precision function sparticle_ratio(parent, daughters)
        integer, intent(in) :: parent, daughters(:)
        sparticle_ratio = 0
        if (c_associated(tables)) sparticle_ratio = nmssm_ratio(tables, parent, daughters, size(daughters))
    end function

    !> The sum of the ratios to three or more particles.
    double precision function many_body_ratio(parent)
        integer, intent(in) :: parent
        integer(c_int), pointer :: daughters(:)
        integer(c_int) :: channel, count
        type(c_ptr) :: codes
        many_body_ratio = 0
        if (.not. c_associated(tables)) return
        do channel = 0, nmssm_channel_count(tables, parent) - 1
            codes = nmssm_channel_daughters(tables, parent, channel, count)
            call c_f_pointer(codes, daughters, [count])
            if (count > 2) many_body_ratio = many_body_ratio + sparticle_ratio(parent, daughters)
        end do
    end function

    !> The file already has a block DCINFO, so ours becomes comments. It also has the tables of the Higgs
    !> bosons and the top, so only the sparticles' are added.
    subroutine write_tables(unit)
        integer, intent(in) :: unit
        character(:), allocatable :: text
        type(c_ptr) :: slha
        integer :: first, last, parent
        if (.not. c_associated(tables)) then
            if (allocated(refusal)) write (unit, "(2a)") "# nmssm-decay computed no sparticle decays: ", refusal
            return
        end if
        slha = nmssm_text(tables, "decays-only" // c_null_char)
        if (.not. c_associated(slha)) return
        call copy_string(slha, text)
        call nmssm_text_free(slha)
        first = 1
        parent = 0
        do while (index(text(first:), new_line("a")) > 0)
            last = first + index(text(first:), new_line("a")) - 2
            if (index(text(first:last), "DECAY") == 1) read (text(first + 5:last), *) parent
            if (parent == 0) write (unit, "(2a)") "# ", text(first + merge(6, 0, first == 1):last)
            if (parent > 1000000) write (unit, "(a)") text(first:last)
            first = last + 2
        end do
    end subroutine

end module

!> NMSDECAY's COMMON blocks for the charginos and the neutralinos, which the trilepton check reads. Each is a row
!> of arrays whose first index is the parent, so it is filled as one list, a final state at a time.
module nmsdecay_arrays
    use nmsdecay_tables
    implicit none
    private
    public :: fill_arrays

    integer, parameter :: n(5) = [1000022, 1000023, 1000025, 1000035, 1000045], c(2) = [1000024, 1000037]
    integer, parameter :: gluino = 1000021, left = 1000000, right = 2000000

contains

    subroutine fill_arrays()
        double precision :: two_body(5), total(5), many_body(5), radiative(5)
        double precision :: chargino_two_body(2), chargino_total(2), chargino_many_body(2)
        double precision :: sfermions(4), slepton_r, slepton_l, other_sfermions(15)
        integer :: i, j, smuons(2)
        common /neutralino_width/ two_body, total, many_body, radiative
        common /chargino_width/ chargino_two_body, chargino_total, chargino_many_body
        common /sfspec/ sfermions, slepton_r, slepton_l, other_sfermions

        total = [(sparticle_width(n(i)), i = 1, 5)]
        many_body = total * [(many_body_ratio(n(i)), i = 1, 5)]
        radiative = total * [(sum([(sparticle_ratio(n(i), [n(j), 22]), j = 1, 5)]), i = 1, 5)]
        two_body = max(total - many_body - radiative, 0d0)
        chargino_total = [(sparticle_width(c(i)), i = 1, 2)]
        chargino_many_body = chargino_total * [(many_body_ratio(c(i)), i = 1, 2)]
        chargino_two_body = max(chargino_total - chargino_many_body, 0d0)
        ! These arrays have the smuons in the order of their masses.
        smuons = 13 + merge([left, right], [right, left], slepton_l < slepton_r)
        call fill_charginos(smuons)
        call fill_neutralinos(smuons)
    end subroutine

    subroutine fill_charginos(smuons)
        integer, intent(in) :: smuons(2)
        integer, parameter :: bosons(6) = [23, 25, 35, 45, 36, 46], fermions(12) = [11, 13, 15, 12, 14, 16, 2, 1, 4, 3, 6, 5]
        integer, parameter :: upper(6) = [16, 12, 14, 2, 4, 6]
        double precision :: two_body(66), three_body(78)
        integer :: i, j
        common /chargino_br_2bd/ two_body
        common /chargino_br_3bd/ three_body

        two_body = [ratios(c, [-left - 11, 12]), ratios(c, [-right - 11, 12]), (ratios(c, [-smuons(i), 14]), i = 1, 2), &
            ratios(c, [-left - 15, 16]), ratios(c, [-right - 15, 16]), &
            (ratios(c, [left + i + 1, -i]), 0d0, 0d0, i = 11, 15, 2), &
            (ratios(c, [left + i + 1, -i]), ratios(c, [right + i + 1, -i]), &
             ratios(c, [-left - i, i + 1]), ratios(c, [-right - i, i + 1]), i = 1, 5, 4), &
            (ratios(c, [n(i), 24]), i = 1, 5), (ratios(c, [n(i), 37]), i = 1, 5), &
            (ratios(c(2:), [c(1), bosons(i)]), i = 1, 6)]
        three_body = [((ratios(c, [n(i), upper(j), 1 - upper(j)]), i = 1, 5), j = 1, 6), &
            (ratios(c, [gluino, i, 1 - i]), i = 2, 6, 2), &
            (ratios(c(2:), [c(1), fermions(i), -fermions(i)]), i = 1, 12)]
    end subroutine

    !> A ratio is that of one channel, without its charge conjugate.
    subroutine fill_neutralinos(smuons)
        integer, intent(in) :: smuons(2)
        integer, parameter :: squarks(4) = [6, 5, 2, 1], bosons(7) = [23, 25, 35, 45, 36, 46, 22]
        integer, parameter :: fermions(12) = [2, 1, 4, 3, 5, 6, 11, 13, 15, 12, 14, 16]
        integer, parameter :: upper(6) = [2, 4, 6, 12, 14, 16], quarks(6) = [2, 1, 4, 3, 6, 5]
        double precision :: two_body(285), three_body(390)
        integer :: i, j
        common /neutralino_br_2bd/ two_body
        common /neutralino_br_3bd/ three_body

        two_body = [(ratios(n, [left + squarks(i), -squarks(i)]), ratios(n, [right + squarks(i), -squarks(i)]), i = 1, 4), &
            ratios(n, [left + 12, -12]), ratios(n, [left + 16, -16]), (0d0, i = 1, 5), &
            ratios(n, [left + 11, -11]), ratios(n, [right + 11, -11]), ratios(n, [left + 14, -14]), &
            (ratios(n, [smuons(i), -13]), i = 1, 2), ratios(n, [left + 15, -15]), ratios(n, [right + 15, -15]), &
            (ratios(n, [c(i), -24]), i = 1, 2), (ratios(n, [c(i), -37]), i = 1, 2), &
            ((ratios(n, [n(i), bosons(j)]), i = 1, 5), j = 1, 7)]
        three_body = [((ratios(n, [n(i), fermions(j), -fermions(j)]), i = 1, 5), j = 1, 12), &
            ((ratios(n, [c(i), -upper(j), upper(j) - 1]), i = 1, 2), j = 1, 6), &
            (ratios(n, [gluino, quarks(i), -quarks(i)]), i = 1, 6)]
    end subroutine

    function ratios(parents, daughters)
        integer, intent(in) :: parents(:), daughters(:)
        double precision :: ratios(size(parents))
        integer :: i
        ratios = [(sparticle_ratio(parents(i), daughters), i = 1, size(parents))]
    end function

end module

!> Computes the decays of the spectrum in the COMMON blocks. `par` holds NMSSMTools' parameters at the SUSY scale.
subroutine nmsdecay(par)
    use nmsdecay_spectrum
    use nmsdecay_tables
    use nmsdecay_arrays
    implicit none
    double precision, intent(in) :: par(*)
    character(:), allocatable :: slha
    call write_spectrum(par, slha)
    call compute_tables(slha)
    call fill_arrays()
end subroutine

!> Appends the tables to the file `decay`. As NMSDECAY does, it starts with rounded measured values for the W and the Z.
subroutine ns_output()
    use nmsdecay_tables
    implicit none
    integer, parameter :: decay_file = 18
    character(*), parameter :: parent = '("DECAY", i10, es19.8, "   # ", a, ", measured")', channel = "(es19.8, i5, 2i10)"
    integer, parameter :: upper(5) = [2, 4, 12, 14, 16], fermions(11) = [1, 3, 2, 4, 5, 11, 13, 15, 12, 14, 16]
    double precision, parameter :: w(5) = [0.338d0, 0.338d0, 0.108d0, 0.108d0, 0.108d0]
    double precision, parameter :: z(11) = [0.157d0, 0.157d0, 0.1168d0, 0.1168d0, 0.1512d0, &
                                            0.0337d0, 0.0337d0, 0.0337d0, 0.0667d0, 0.0667d0, 0.0667d0]
    integer :: i
    write (decay_file, parent) 24, 2.085d0, "W+"
    write (decay_file, channel) (w(i), 2, upper(i), 1 - upper(i), i = 1, 5)
    write (decay_file, parent) 23, 2.4952d0, "Z"
    write (decay_file, channel) (z(i), 2, fermions(i), -fermions(i), i = 1, 11)
    call write_tables(decay_file)
end subroutine
