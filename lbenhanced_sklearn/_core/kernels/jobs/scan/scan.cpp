// The jobs on a recording's subsequences: one query against them, and each against the others.
#include "jobs/scan/scan.hpp"

#include "jobs/jobs.hpp"
#include "jobs/scan/join.hpp"

namespace lbenhanced::LBENHANCED_ISA {

void scan(ScanRequest request, Matches& matches, Settings settings, Monitor monitor) {
    Work work(monitor);
    Scan(request, settings, matches, work).run();
}

void join(JoinRequest request, Settings settings, Monitor monitor) {
    Work work(monitor);
    for (Tile tile(request, work); tile.open_next();) Join(request, tile, settings, work).run();
}

}  // namespace lbenhanced::LBENHANCED_ISA
