// Runs the 32 threads of a warp one after another, and counts what they would do side by side.
// The translation defines BLOCKS and SITES: how many basic blocks the kernel has, and how many accesses to memory.
#include <stdint.h>
#include <string.h>

enum { WARP = 32, SECTOR_LOG2 = 5, LINE_LOG2 = 7, TAGS = 1 << 20 };

static int64_t visits[BLOCKS], accesses[SITES], sectors;
static uint64_t first_lines[SITES][WARP], tags[TAGS], warps_seen;
static int lane;

// A sector counts once for each warp that uses it. No address has bits as high as the warp's number.
static inline void touch(int site, uint64_t address) {
    uint64_t sector = address >> SECTOR_LOG2;
    uint64_t tag = sector | warps_seen << 44;
    sectors += tags[sector % TAGS] != tag;
    tags[sector % TAGS] = tag;
    if (accesses[site]++ == 0) first_lines[site][lane] = address >> LINE_LOG2;
}

#define VISIT(block) visits[block]++
#define TOUCH(site, address) touch(site, address)

int run_thread(const char *parameters, uint32_t block, uint32_t block_threads, uint32_t thread);

static int count_different(const uint64_t lines[WARP]) {
    int different = 0;
    for (int one = 0; one < WARP; one++) {
        int is_new = lines[one] != 0;
        for (int other = 0; other < one && is_new; other++) is_new = lines[other] != lines[one];
        different += is_new;
    }
    return different;
}

static void keep_larger(int64_t *largest, const int64_t *counts, int length) {
    for (int place = 0; place < length; place++) {
        if (counts[place] > largest[place]) largest[place] = counts[place];
    }
}

// A warp runs each block as often as the thread that needs it most. An access costs one cycle of the first-level cache
// for each line that it touches, which is judged from the threads' first accesses.
// `traffic` gets the bytes that are touched, and those cycles.
int run_warp(const char *parameters, uint32_t warp, int64_t warp_visits[BLOCKS], int64_t traffic[2]) {
    static int64_t warp_accesses[SITES];
    memset(warp_accesses, 0, sizeof warp_accesses);
    memset(first_lines, 0, sizeof first_lines);
    sectors = 0;
    warps_seen++;
    for (lane = 0; lane < WARP; lane++) {
        memset(visits, 0, sizeof visits);
        memset(accesses, 0, sizeof accesses);
        if (run_thread(parameters, warp, WARP, lane) < 0) return -1;
        keep_larger(warp_visits, visits, BLOCKS);
        keep_larger(warp_accesses, accesses, SITES);
    }

    traffic[0] = sectors << SECTOR_LOG2;
    for (int site = 0; site < SITES; site++) {
        if (warp_accesses[site]) traffic[1] += warp_accesses[site] * count_different(first_lines[site]);
    }
    return 0;
}
