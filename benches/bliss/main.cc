// The permutation step by bliss, with a thin layer for the sign. This is a separate program: bliss
// is under the LGPL, and no part of Invar links to it.
//
// The graph is the smallest that we know. A vertex is a block: slots that are totally symmetric or
// antisymmetric. Its colour holds its traces, its free indices and the vectors on it. An index is an
// edge, and several between the same blocks go through one vertex that counts them. A tensor of
// several blocks has one more vertex, which joins them.
//
// The file has the kind and rank of each factor, and then a term a line, as the index number of
// each slot. Prints the seconds for one term under the best of bliss's settings, and the number
// that vanish.

#include <bliss/graph.hh>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <iterator>
#include <map>
#include <numeric>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

using Term = std::vector<int>;

struct Block {
    int start, size;
    bool negative;
    unsigned colour;
};

// What all the terms of a file share.
struct Shape {
    std::vector<Block> blocks;
    // The first block and the number of blocks, for each tensor that has several.
    std::vector<std::pair<int, int>> hubs;
    // The block of each slot, or VECTOR.
    std::vector<int> block_of;
};

constexpr int VECTOR = -1;

// Each chunk of terms counts with its least time in several passes, as in speed/steps.rs.
constexpr size_t CHUNK = 25;
constexpr int PASSES = 4;

// The fields of a colour. Each free index has a bit below those.
constexpr unsigned ONE_VECTOR = 1 << 16, ONE_TRACE = 1 << 19, ONE_KIND = 1 << 22;

Shape read_shape(const std::string& line) {
    Shape shape;
    std::map<std::string, unsigned> colours;
    std::istringstream words(line);
    std::string kind;
    for (int rank; words >> kind >> rank;) {
        if (rank == 1) {
            shape.block_of.push_back(VECTOR);
            continue;
        }
        int size = kind == "riemann" ? 2 : kind == "none" ? 1 : rank;
        if (size < rank) shape.hubs.emplace_back(shape.blocks.size(), rank / size);
        for (int at = 0; at < rank; at += size) {
            std::string name = kind + std::to_string(rank) + ' ' + char(kind == "none" ? at : 0);
            unsigned colour = colours.emplace(name, colours.size() + 1).first->second * ONE_KIND;
            bool negative = kind == "riemann" || kind == "antisymmetric";
            shape.blocks.push_back({int(shape.block_of.size()), size, negative, colour});
            shape.block_of.resize(shape.block_of.size() + size, shape.blocks.size() - 1);
        }
    }
    return shape;
}

struct Labeller {
    const Shape& shape;
    bliss::Graph::SplittingHeuristic heuristic;
    bool prunes;
    const Term* term = nullptr;
    // For each slot, the block at the other end, or VECTOR, or -2 - n for the free index n.
    std::vector<int> far, first_end;
    std::vector<unsigned> colours;
    bool vanishes = false;

    // Whether sorting each antisymmetric block by where its slots lead takes an odd permutation.
    bool is_odd(const unsigned* images) const {
        auto key = [&](int slot) {
            return std::pair(far[slot] < 0 || !images ? far[slot] : int(images[far[slot]]),
                             (*term)[slot]);
        };
        bool odd = false;
        for (const Block& block : shape.blocks)
            for (int a = block.start + 1; block.negative && a < block.start + block.size; a++)
                for (int b = block.start; b < a; b++) odd ^= key(a) < key(b);
        return odd;
    }

    static void on_automorphism(void* labeller, unsigned, const unsigned* images) {
        auto& self = *static_cast<Labeller*>(labeller);
        self.vanishes |= self.is_odd(images) != self.is_odd(nullptr);
    }

    // Finds `far` and `colours`, or else that the term vanishes at sight, as Invar does.
    bool wire(const Term& names) {
        far.resize(names.size());
        first_end.assign(names.size(), -1);
        for (size_t slot = 0; slot < names.size(); slot++) {
            int other = std::exchange(first_end[names[slot]], slot);
            far[slot] = other < 0 ? -2 - names[slot] : shape.block_of[other];
            if (other >= 0) far[other] = shape.block_of[slot];
        }
        colours.clear();
        for (const Block& block : shape.blocks) {
            int own = colours.size();
            unsigned colour = block.colour;
            for (int slot = block.start; slot < block.start + block.size; slot++) {
                int end = far[slot];
                bool repeats = std::count(&far[block.start], &far[slot], end);
                bool is_antisymmetric = end >= 0 && end != own && shape.blocks[end].negative;
                if (repeats && block.negative && !is_antisymmetric) return false;
                if (end == own) colour += repeats * ONE_TRACE;
                if (end < 0) colour += end == VECTOR ? ONE_VECTOR : 1 << (-2 - end);
            }
            colours.push_back(colour);
        }
        return true;
    }

    int sign(const Term& names) {
        if (!wire(names)) return 0;
        bliss::Graph graph(colours.size());
        for (int own = 0; own < int(colours.size()); own++) {
            graph.change_color(own, colours[own]);
            const int *first = &far[shape.blocks[own].start], *last = first + shape.blocks[own].size;
            for (const int* end = first; end != last; end++) {
                if (*end <= own || std::count(first, end, *end)) continue;
                int edges = std::count(end, last, *end), from = own;
                if (edges > 1) graph.add_edge(own, from = graph.add_vertex(edges));
                graph.add_edge(from, *end);
            }
        }
        for (auto [first, count] : shape.hubs) {
            unsigned hub = graph.add_vertex(0);
            for (int block = first; block < first + count; block++) graph.add_edge(hub, block);
        }
        graph.set_splitting_heuristic(heuristic);
        graph.set_component_recursion(prunes);
        graph.set_failure_recording(prunes);
        graph.set_long_prune_activity(prunes);
        term = &names;
        vanishes = false;
        bliss::Stats stats;
        const unsigned* images = graph.canonical_form(stats, on_automorphism, this);
        return vanishes ? 0 : is_odd(images) ? -1 : 1;
    }
};

int main(int, char** arguments) {
    std::ifstream file(arguments[1]);
    std::string line;
    std::getline(file, line);
    const Shape shape = read_shape(line);
    std::vector<Term> terms;
    while (std::getline(file, line)) {
        std::istringstream words(line);
        terms.emplace_back(std::istream_iterator<int>(words), std::istream_iterator<int>());
    }
    using G = bliss::Graph;
    double best = 1e9;
    long vanishing = 0;
    for (auto heuristic : {G::shs_f, G::shs_fs, G::shs_fl, G::shs_fm, G::shs_fsm, G::shs_flm})
        for (bool prunes : {false, true}) {
            Labeller labeller{shape, heuristic, prunes};
            auto vanishes = [&](const Term& term) { return labeller.sign(term) == 0; };
            std::vector<double> least((terms.size() + CHUNK - 1) / CHUNK, 1e9);
            for (int pass = 0; pass < PASSES; pass++) {
                vanishing = 0;
                for (size_t at = 0; at < terms.size(); at += CHUNK) {
                    auto end = terms.begin() + std::min(at + CHUNK, terms.size());
                    auto start = std::chrono::steady_clock::now();
                    vanishing += std::count_if(terms.begin() + at, end, vanishes);
                    std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
                    least[at / CHUNK] = std::min(least[at / CHUNK], time.count());
                }
            }
            best = std::min(best, std::accumulate(least.begin(), least.end(), 0.0));
        }
    std::cout << best / terms.size() << ' ' << vanishing << '\n';
}
