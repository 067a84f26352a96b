! Stands in for NMSSMTools: it fills the COMMON blocks from a spectrum file that NMSSMTools wrote, calls
! NMSDECAY and NS_OUTPUT, and checks the entries that the trilepton check reads.
!     stand-in SPECTRUM DECAY_FILE
program stand_in
    use nmsdecay_tables, only: sparticle_ratio, sparticle_width
    implicit none
    double precision :: gauge(6), sm(9), h(3), s(3, 3), a(2), p(2, 2), charged, gluino, c(2), u(2, 2), v(2, 2)
    double precision :: n(5), mixing(5, 5), sfermions(21), gravitino(3), q2, stop_scale2, couplings(6), higgs(6)
    double precision :: at_stops(6), soft_higgs(3), z3_breaking(5), par(25), beta
    double precision :: n_before(22, 5), n_to_z(5, 5), n_after(150), n_to_quarks(150), n_to_ee(5, 5), n_rest(215)
    double precision :: c_before(40), c_to_w(2, 5), c_after(16), c_to_tau(2, 5), c_to_e(2, 5), c_rest(58)
    double precision :: n_widths(5, 4), c_widths(2, 3)
    integer :: has_gravitino, i, j
    common /gauge/ gauge /smspec/ sm /higgspec/ h, s, a, p, charged /susyspec/ gluino, c, u, v, n, mixing
    common /sfspec/ sfermions /m32/ gravitino, has_gravitino /renscale/ q2 /stsbscale/ stop_scale2
    common /susycoup/ couplings /qhiggs/ higgs /qpar/ at_stops /susymh/ soft_higgs /susyext/ z3_breaking
    common /neutralino_br_2bd/ n_before, n_to_z, n_after /neutralino_br_3bd/ n_to_quarks, n_to_ee, n_rest
    common /chargino_br_2bd/ c_before, c_to_w, c_after /chargino_br_3bd/ c_to_tau, c_to_e, c_rest
    common /neutralino_width/ n_widths /chargino_width/ c_widths
    integer, parameter :: neutralinos(5) = 1000000 + [22, 23, 25, 35, 45], charginos(2) = [1000024, 1000037]
    integer, parameter :: inos(5) = [1, 2, 4, 3, 5], doublets(3) = [2, 1, 3]
    character(500) :: path

    call get_command_argument(1, path)
    open (17, file=path, action="read")
    call get_command_argument(2, path)
    open (18, file=path)

    ! The entries that NMSDECAY must not read hold -1.
    gauge = [get("SMINPUTS", [3]), 1 / get("SMINPUTS", [1]), get("SMINPUTS", [2]), -1d0, -1d0, -1d0]
    sm = [-1d0, -1d0, get("SMINPUTS", [5]), -1d0, masses([6, 15]), -1d0, masses([23, 24])]
    h = masses([25, 35, 45])
    a = masses([36, 46])
    charged = get("MASS", [37])
    gluino = get("MASS", [1000021])
    c = masses(charginos)
    n = masses(neutralinos)
    s = reshape([((get("NMHMIX", [i, doublets(j)]), i = 1, 3), j = 1, 3)], [3, 3])
    beta = atan(get("NMAMIX", [1, 1]) / get("NMAMIX", [1, 2]))
    p = reshape([(get("NMAMIX", [i, 1]) / sin(beta), i = 1, 2), (get("NMAMIX", [i, 3]), i = 1, 2)], [2, 2])
    u = reshape([((get("UMIX", [i, j]), i = 1, 2), j = 1, 2)], [2, 2])
    v = reshape([((get("VMIX", [i, j]), i = 1, 2), j = 1, 2)], [2, 2])
    mixing = reshape([((get("NMNMIX", [i, inos(j)]), i = 1, 5), j = 1, 5)], [5, 5])
    sfermions = [masses([2000002, 1000002, 2000001, 1000001, 2000011, 1000011, 1000012]), &
                 masses([1000006, 2000006, 1000005, 2000005, 1000015, 2000015, 1000016]), &
                 get("STOPMIX", [1, 1]), get("SBOTMIX", [1, 1]), get("STAUMIX", [1, 1]), (-1d0, i = 1, 4)]
    has_gravitino = merge(1, 0, get("MASS", [1000039]) > 0)
    gravitino = [merge(get("MASS", [1000039]), 1d0, has_gravitino == 1), -1d0, -1d0]
    q2 = get("GAUGE", [integer ::])**2
    stop_scale2 = get("HMIX", [integer ::])**2
    couplings = [(get("GAUGE", [i])**2, i = 1, 3), get("YU", [3, 3]), get("YD", [3, 3]), get("YE", [3, 3])]
    beta = atan(get("HMIX", [2]))
    higgs = [-1d0, -1d0, -1d0, get("HMIX", [3]) / sqrt(2d0) * [sin(beta), cos(beta)], tan(beta)]
    at_stops = [-1d0, -1d0, -1d0, -1d0, get("HMIX", [1]), -1d0]
    soft_higgs = [get("MSOFT", [22]), get("MSOFT", [21]), get("NMSSMRUN", [10])]
    z3_breaking = [(get("NMSSMRUN", [i]), i = 6, 9), get("NMSSMRUN", [12])]
    par = [get("NMSSMRUN", [1]), get("NMSSMRUN", [2]), get("MINPAR", [3]), get("NMSSMRUN", [5]), &
           get("NMSSMRUN", [3]), get("NMSSMRUN", [4]), squares([43, 46, 49, 33, 36]), &
           get("AU", [3, 3]), get("AD", [3, 3]), get("AE", [3, 3]), squares([42, 45, 48, 32, 35]), &
           (get("MSOFT", [i]), i = 1, 3), sqrt(abs([get("HMIX", [4]), get("HMIX", [5])])), get("AE", [2, 2])]

    call nmsdecay(par)
    call ns_output()
    do i = 1, 5
        call expect(n_widths(i, 2), sparticle_width(neutralinos(i)))
        call expect(n_widths(i, 1) + sum(n_widths(i, 3:)), n_widths(i, 2))
        call expect(n_to_z(i, 1), sparticle_ratio(neutralinos(i), [neutralinos(1), 23]))
        call expect(n_to_ee(i, 1), sparticle_ratio(neutralinos(i), [neutralinos(1), 11, -11]))
    end do
    do i = 1, 2
        call expect(c_widths(i, 2), sparticle_width(charginos(i)))
        call expect(c_to_w(i, 1), sparticle_ratio(charginos(i), [neutralinos(1), 24]))
        call expect(c_to_e(i, 1), sparticle_ratio(charginos(i), [neutralinos(1), -11, 12]))
    end do
    if (sum(n_to_z + n_to_ee) <= 0 .or. sum(c_to_w + c_to_e) <= 0) error stop "the trilepton check has no ratios"

    ! A refused point must not keep the last one's numbers.
    mixing = 0
    call nmsdecay(par)
    call expect(sum(n_widths) + sum(n_to_z) + sum(c_to_w), 0d0)

contains

    subroutine expect(found, wanted)
        double precision, intent(in) :: found, wanted
        if (.not. abs(found - wanted) <= 1d-12 * wanted) error stop "a COMMON block holds a wrong number"
    end subroutine

    function masses(codes)
        integer, intent(in) :: codes(:)
        double precision :: masses(size(codes))
        integer :: k
        masses = [(get("MASS", codes(k:k)), k = 1, size(codes))]
    end function

    function squares(indices)
        integer, intent(in) :: indices(:)
        double precision :: squares(size(indices))
        integer :: k
        squares = [(get("MSOFT", indices(k:k)) * abs(get("MSOFT", indices(k:k))), k = 1, size(indices))]
    end function

    !> An entry of the file, or 0 if it has none. With no indices, the block's scale.
    double precision function get(name, indices)
        character(*), intent(in) :: name
        integer, intent(in) :: indices(:)
        character(200) :: line
        integer :: found(size(indices)), status
        logical :: is_inside
        rewind (17)
        is_inside = .false.
        do
            get = 0
            read (17, "(a)", iostat=status) line
            if (status /= 0) return
            if (line(1:6) == "BLOCK ") is_inside = index(line, "BLOCK " // name // " ") == 1
            if (.not. is_inside) cycle
            read (line(index(line, "Q=") + 2:), *, iostat=status) found, get
            if (status == 0 .and. line(1:1) /= "#" .and. all(found == indices)) return
        end do
    end function

end program
