#include "solver/column/vectors.h"

#include <nvector/nvector_serial.h>

#include <Eigen/Core>
#include <cmath>

namespace pipewave::solver {
namespace {

Eigen::Map<Eigen::ArrayXd> array(N_Vector vector) {
  return {NV_DATA_S(vector), NV_LENGTH_S(vector)};
}

}  // namespace

void speed_up(N_Vector vector) {
  vector->ops->nvlinearsum = [](double a, N_Vector x, double b, N_Vector y, N_Vector z) {
    array(z) = a * array(x) + b * array(y);
  };
  vector->ops->nvconst = [](double c, N_Vector z) { array(z).setConstant(c); };
  vector->ops->nvscale = [](double c, N_Vector x, N_Vector z) { array(z) = c * array(x); };
  vector->ops->nvwrmsnorm = [](N_Vector x, N_Vector w) {
    return std::sqrt((array(x) * array(w)).square().mean());
  };
}

}  // namespace pipewave::solver
