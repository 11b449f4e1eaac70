// k-medoids on a matrix of distances, by FasterPAM (Schubert and Rousseeuw, 2021).
#pragma once

#include "api.hpp"

namespace lbenhanced {

struct MedoidRequest {
    const double* distances;  // A symmetric matrix, with zeros on its diagonal.
    const Size* order;        // Every series once: the order in which they are tried.
    Size n_series;
    Size* medoids;  // Distinct series go in, and the better ones come out.
    Size n_medoids;
};

// One pass: each series in turn replaces the medoid whose loss it best makes up for, if that lowers
// the sum of the distances to the nearest. Returns how many did.
Size exchange_medoids(MedoidRequest, Monitor);

}  // namespace lbenhanced
