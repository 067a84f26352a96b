! Passes a spectrum in memory, as a spectrum program would, and prints all decay tables.
! The numbers are those of examples/nmssm.slha. docs/c-and-fortran.md says how to compile this.
program decays
    use nmssm_decay
    implicit none
    type(nmssm_builder) :: builder
    type(nmssm_spectrum) :: spectrum
    type(nmssm_options) :: options
    type(nmssm_tables) :: tables
    character(:), allocatable :: error, note
    integer, allocatable :: parents(:)
    integer :: i

    call set_couplings()
    call set_masses()
    call set_mixing()
    call options%set("multilim", 1d-3)

    call spectrum%build(builder, error)
    if (.not. allocated(error)) call tables%compute(spectrum, options, error)
    if (allocated(error)) then
        print "(2a)", "The point is refused: ", error
        stop 1
    end if

    do i = 1, tables%note_count()
        call tables%note(i, note)
        print "(2a)", "# ", note
    end do
    print "(a, f8.6)", "# BR(neutralino2 -> neutralino1 A1) = ", tables%ratio(1000023, [1000022, 36])
    allocate (parents, source=tables%parents())
    do i = 1, size(parents)
        call print_table(parents(i))
    end do

    call tables%free()
    call options%free()
    call spectrum%free()
    call builder%free()

contains

    ! DR-bar values at the scale. Only the loop-induced stop decays use the squared soft masses.
    subroutine set_couplings()
        character(8), parameter :: names(*) = [character(8) :: &
            "scale", "g1", "g2", "g3", "lambda", "kappa", "mu", "tan_beta", "v", &
            "y_top", "y_bottom", "y_tau", "a_top", "a_bottom", "a_tau", &
            "soft_hd", "soft_hu", "soft_u3", "soft_q1", "soft_q2", "soft_q3", "soft_d1", "soft_d2", "soft_d3"]
        double precision, parameter :: values(*) = [ &
            2538.33114d0, 0.364973342d0, 0.643554221d0, 1.02088032d0, 0.24d0, 0.07d0, 165d0, 8.95838204d0, &
            239.445713d0, 0.838876216d0, 0.121092605d0, 0.0899856268d0, 1700d0, 900d0, -600d0, &
            2.20249273d6, 1.65453918d5, 4.41d6, 6.76d6, 6.76d6, 5.29d6, 6.0025d6, 6.0025d6, 5.76d6]
        integer :: k
        do k = 1, size(names)
            call builder%set(names(k), values(k))
        end do
        call builder%set("a_muon", 0d0)
        call builder%set("stop_mixing_scale", 2197.72610d0)
    end subroutine

    ! Pole masses. Standard Model particles that are left out get their default.
    subroutine set_masses()
        call set_each([6, 15, 23, 24], [173.1d0, 1.777d0, 91.187d0, 80.42d0])
        call set_each([25, 35, 45], [98.4044701d0, 120.274767d0, 1462.76952d0])
        call set_each([36, 46, 37], [7.49392927d0, 1462.54613d0, 1463.55521d0])
        call set_each([1000001, 2000001, 1000002, 2000002], [2658.7219d0, 2512.55182d0, 2657.63482d0, 2560.6863d0])
        call set_each([1000003, 2000003, 1000004, 2000004], [2658.7219d0, 2512.55182d0, 2657.63482d0, 2560.6863d0])
        call set_each([1000005, 2000005, 1000006, 2000006], [2343.53464d0, 2462.75234d0, 2125.8603d0, 2354.84706d0])
        call set_each([1000011, 2000011, 1000012], [1400.72061d0, 1250.70754d0, 1398.64664d0])
        call set_each([1000013, 2000013, 1000014], [1400.72061d0, 1250.70754d0, 1398.64664d0])
        call set_each([1000015, 2000015, 1000016], [1200.7235d0, 1350.76163d0, 1348.59647d0])
        call set_each([1000021, 1000024, 1000037], [2115.30899d0, 142.523479d0, 295.375803d0])
        call set_each([1000022, 1000023, 1000025, 1000035, 1000045], &
                      [80.5593521d0, 115.021233d0, 164.287199d0, -181.65438d0, 296.077291d0])
    end subroutine

    subroutine set_each(codes, masses)
        integer, intent(in) :: codes(:)
        double precision, intent(in) :: masses(:)
        integer :: k
        do k = 1, size(codes)
            call builder%set_mass(codes(k), masses(k))
        end do
    end subroutine

    ! A row is a mass eigenstate, in the bases of SLHA2.
    subroutine set_mixing()
        call builder%set("neutralino_mixing", reshape([ &
             0.451978005d0,  -0.183230503d0,   0.354073643d0, -0.364376525d0,   0.709932440d0, &
             0.741109031d0,  -0.0362023342d0,  0.245752183d0, -0.0368510142d0, -0.622651317d0, &
             0.477127312d0,   0.440310518d0,  -0.531557890d0,  0.449846735d0,   0.305876283d0, &
            -0.0901787627d0,  0.115617193d0,   0.679973170d0,  0.709591841d0,   0.112322583d0, &
            -0.103395389d0,   0.870560329d0,   0.263287709d0, -0.399986355d0,  -0.0460934390d0], [5, 5], order=[2, 1]))
        call builder%set("scalar_mixing", reshape([ &
            0.0261082212d0, -0.0187490940d0,  0.999483283d0, &
            0.111857389d0,   0.993599973d0,   0.0157168230d0, &
            0.993381239d0,  -0.111389252d0,  -0.0280383526d0], [3, 3], order=[2, 1]))
        call builder%set("pseudoscalar_mixing", reshape([ &
            -0.0252026845d0, -0.00280029828d0, 0.999678440d0, &
             0.993564141d0,   0.110396016d0,   0.0253577794d0], [2, 3], order=[2, 1]))
        call builder%set("chargino_u", rotation(0.358271296d0, -0.933617523d0))
        call builder%set("chargino_v", rotation(0.562931244d0, -0.826503729d0))
        call builder%set("stop_mixing", rotation(-0.239790276d0, 0.970824713d0))
        call builder%set("sbottom_mixing", rotation(0.999995841d0, 0.00288409955d0))
        call builder%set("stau_mixing", rotation(0.00964095982d0, 0.999953525d0))
    end subroutine

    function rotation(cosine, sine)
        double precision, intent(in) :: cosine, sine
        double precision :: rotation(2, 2)
        rotation = reshape([cosine, sine, -sine, cosine], [2, 2], order=[2, 1])
    end function

    subroutine print_table(parent)
        integer, intent(in) :: parent
        integer, allocatable :: daughters(:)
        integer :: channel
        print "(a, i10, es17.8)", "DECAY", parent, tables%width(parent)
        do channel = 1, tables%channel_count(parent)
            daughters = tables%daughters(parent, channel)
            print "(es18.8, i5, *(i10))", tables%channel_value(parent, channel, "ratio"), size(daughters), daughters
        end do
    end subroutine

end program
