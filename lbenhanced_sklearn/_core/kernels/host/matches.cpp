#include "host/matches.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "base/work.hpp"
#include "host/waiting.hpp"

namespace lbenhanced {

using namespace baseline;

namespace {

// A thread that waits for a std::mutex cannot hear Ctrl-C. And built by Visual Studio 17.10 or
// later, one can crash if another package has loaded an older C++ runtime.
class Lock {
public:
    Lock(std::atomic<bool>& is_locked, Monitor monitor) : is_locked_(is_locked) {
        for (Size n = 0; is_locked.exchange(true, std::memory_order_acquire); ++n)
            give_way(n, monitor);
    }
    ~Lock() { is_locked_.store(false, std::memory_order_release); }

private:
    std::atomic<bool>& is_locked_;
};

bool precedes(const Match& a, const Match& b) {
    return a.distance < b.distance || (a.distance == b.distance && a.stop < b.stop);
}

void put_in_order(std::vector<Match>& all, Work& work) {
    const auto is_before = [](const Match& a, const Match& b) { return precedes(a, b); };
    std::sort(all.begin(), all.end(), polling(work, is_before));
    const auto same = [](const Match& a, const Match& b) { return a.stop == b.stop; };
    all.erase(std::unique(all.begin(), all.end(), same), all.end());
}

// The first `count` that are apart from all before them. Two share more than `overlap` steps just
// if they share any once each has lost that many at its end.
std::vector<Match> take_apart(const std::vector<Match>& sorted, Size count, Size separation,
                              Size overlap, Work& work) {
    if (separation == 1) {
        return {sorted.begin(), sorted.begin() + std::min<Size>(count, sorted.size())};
    }
    std::vector<Match> kept;
    std::map<Size, Size> taken;   // From each start to the first position that it leaves free.
    std::set<Size> short_starts;  // Of those that have no step left.
    for (auto match = sorted.begin(); match != sorted.end() && Size(kept.size()) < count; ++match) {
        const Size start = match->start;
        const Size stop = separation > 0 ? start + separation : match->stop - overlap;
        work.pass_time(8 * work_of::kMiss);
        if (stop <= start) {
            if (taken.count(start) || !short_starts.insert(start).second) continue;
        } else {
            const auto after = taken.lower_bound(stop);
            if (after != taken.begin() && std::prev(after)->second > start) continue;
            if (short_starts.count(start)) continue;
            taken.emplace_hint(after, start, stop);
        }
        kept.push_back(*match);
    }
    return kept;
}

// Finds candidates that guarantee enough matches, whatever turns up later, and drops all that come
// after them. A better match can displace two that are merely apart. It displaces only one of those
// whose starts are twice its reach apart; and no more than two stretched ones that share no step,
// where paths never cross.
void prune(Matches& matches, Work& work) {
    std::vector<Match>& all = matches.candidates;
    const Size reach = std::max(matches.separation, matches.longest);
    const Size count = reach > 0 ? matches.n_wanted : 2 * matches.n_wanted - 1;
    if (Size(all.size()) >= count) {
        put_in_order(all, work);
        const auto sure = take_apart(all, count, reach > 0 ? 2 * reach - 1 : 0, 0, work);
        if (Size(sure.size()) == count) {
            matches.worst = sure.back();
            matches.max_distance = sure.back().distance;
            all.erase(std::upper_bound(all.begin(), all.end(), sure.back(), precedes), all.end());
        }
    }
    matches.prune_at = all.size() + all.size() / 4 + 1;
}

}  // namespace

Matches::Matches(Size n_wanted, double max_distance, Size separation, Size overlap, Size longest)
    : n_wanted(n_wanted),
      separation(separation),
      overlap(overlap),
      longest(longest),
      worst{max_distance, 0, std::numeric_limits<Size>::max()},
      max_distance(max_distance) {}

std::vector<Match> Matches::choose(Monitor monitor) {
    Work work(monitor);
    put_in_order(candidates, work);
    return take_apart(candidates, n_wanted, separation, overlap, work);
}

void offer(Matches& matches, const Match* found, Size count, Monitor monitor) {
    Work work(monitor);
    const Lock lock(matches.is_locked, monitor);
    for (const Match* match = found; match < found + count; ++match) {
        if (!precedes(matches.worst, *match)) matches.candidates.push_back(*match);
    }
    if (matches.candidates.size() >= matches.prune_at) prune(matches, work);
}

void absorb(Matches& matches, const Matches& others, Monitor monitor) {
    offer(matches, others.candidates.data(), others.candidates.size(), monitor);
}

double max_distance_of(const Matches& matches) { return matches.max_distance; }

}  // namespace lbenhanced
