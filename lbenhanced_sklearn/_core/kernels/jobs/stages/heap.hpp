// A heap of the k least neighbours offered so far, by (distance, index).
#pragma once

#include "base/buffer.hpp"
#include "base/work.hpp"

namespace lbenhanced::LBENHANCED_ISA {

inline bool precedes(Neighbour a, Neighbour b) {
    return a.distance < b.distance || (a.distance == b.distance && a.index < b.index);
}

class Heap {
public:
    void reset(Size capacity) {
        capacity_ = capacity;
        heap_.clear();
    }

    // The k-th distance, or infinity until there are k.
    double limit() const { return heap_.size() < capacity_ ? kInfinity : heap_[0].distance; }
    Size size() const { return heap_.size(); }
    const Buffer<Neighbour>& all() const { return heap_; }

    bool admits(Neighbour neighbour) const {
        return heap_.size() < capacity_ || precedes(neighbour, heap_[0]);
    }

    // Returns whether it is among the least so far.
    bool offer(Neighbour neighbour) {
        if (!admits(neighbour)) return false;
        if (heap_.size() < capacity_) {
            Size hole = heap_.size();
            heap_.resize(hole + 1);
            for (; hole > 0 && precedes(heap_[(hole - 1) / 2], neighbour); hole = (hole - 1) / 2) {
                heap_[hole] = heap_[(hole - 1) / 2];
            }
            heap_[hole] = neighbour;
        } else {
            replace_worst(neighbour, heap_.size());
        }
        return true;
    }

    // Nearest first. Nothing more can be offered until the next reset.
    const Buffer<Neighbour>& sort(Work& work) {
        for (Size size = heap_.size() - 1; size > 0; --size) {
            const Neighbour last = heap_[size];
            heap_[size] = heap_[0];
            replace_worst(last, size);
            work.pass_time(4 * work_of::kMiss);
        }
        return heap_;
    }

private:
    void replace_worst(Neighbour neighbour, Size size) {
        Size hole = 0;
        for (Size child = 1; child < size; hole = child, child = 2 * child + 1) {
            if (child + 1 < size && precedes(heap_[child], heap_[child + 1])) ++child;
            if (!precedes(neighbour, heap_[child])) break;
            heap_[hole] = heap_[child];
        }
        heap_[hole] = neighbour;
    }

    Size capacity_ = 0;
    Buffer<Neighbour> heap_;  // The worst is at the root.
};

}  // namespace lbenhanced::LBENHANCED_ISA
