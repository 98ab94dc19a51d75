! mYBABY for the pendulum.
!
!     gfortran mybaby.f90 -o mybaby
!     clausius certify --exec ./mybaby --system pendulum --order 2
program mybaby
  use, intrinsic :: iso_fortran_env, only: real64, output_unit
  implicit none
  real(real64) :: h, friction_scale, q, p, S, m, k, T, gamma
  integer :: status

  do
    read (*, *, iostat=status) h, friction_scale, q, p, S, m, k, T, gamma
    if (status /= 0) exit
    call dissipate()
    p = p - h / 2 * k * sin(q)
    q = q + h * p / m
    p = p - h / 2 * k * sin(q)
    call dissipate()
    write (*, '(3es26.17e3)') q, p, S
    flush (output_unit)
  end do

contains

  ! Half a step of the modified friction, with the factor alpha = 1 + h^2 U''(q) / 6m.
  subroutine dissipate()
    real(real64) :: alpha, decay
    alpha = 1 + h**2 * k * cos(q) / (6 * m)
    decay = exp(-friction_scale * gamma * alpha * h / 2)
    S = S + p**2 * alpha * (1 - decay**2) / (2 * m * T)
    p = p * decay
  end subroutine dissipate

end program mybaby
