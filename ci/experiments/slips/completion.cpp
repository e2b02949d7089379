// An exact solver that starts from best fit and fills one bin at a time. `--slip N` gives it a
// fault. None of these faults had a part in tuning the instances.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <numeric>
#include <set>
#include <vector>

using Length = long long;
using Items = std::vector<Length>;

static int slip = 0;
static Length capacity, nodes = 0;
static std::vector<Items> best, closed;
static std::set<std::pair<size_t, Items>> seen;

static Length sum(const Items& items) {
    if (slip == 1) return std::accumulate(items.begin(), items.end(), 0u);
    return std::accumulate(items.begin(), items.end(), 0LL);
}

static size_t bins_for(Length total) {
    if (total <= 0) return 0;
    if (slip == 2) return std::ceil(double(total) / double(capacity));
    return (total + capacity - 1) / capacity;
}

static size_t bound(const Items& items) {
    size_t most = bins_for(sum(items)), thirds = 0;
    for (Length cut : items) {
        thirds += slip == 3 ? 3 * cut >= capacity : 3 * cut > capacity;
        if (2 * cut > capacity) continue;
        size_t own = 0;
        Length over = 0;
        for (Length length : items) {
            bool is_long = slip == 4 ? length >= (capacity + 1) / 2 : length > capacity / 2;
            bool is_alone = slip == 5 ? length >= capacity - cut : length > capacity - cut;
            own += is_long;
            if (is_long && !is_alone) over -= capacity - length;
            if (!is_long && length >= cut) over += length;
        }
        most = std::max(most, own + bins_for(over));
    }
    return std::max(most, (thirds + 1) / 2);
}

static void search(const Items& items);

// Puts each of the items from `next` on into the open bin or among those that are left.
static void fill(const Items& items, size_t next, Items& bin, Items& left, Length room) {
    if (next == items.size()) {
        if (!left.empty() && left.back() <= room + (slip == 6)) return;
        closed.push_back(bin);
        search(Items(left));
        closed.pop_back();
        return;
    }
    Length length = items[next];
    bool is_repeat = !left.empty() && left.back() == length;
    if (slip == 7) is_repeat = !left.empty() && float(left.back()) == float(length);
    if (slip == 8) is_repeat |= bin.size() > 1 && bin.back() == length;
    bool fits = slip == 9 ? length <= room + Length(1e-9 * capacity) : length <= room;
    if (fits && !is_repeat) {
        bin.push_back(length);
        fill(items, next + 1, bin, left, room - length);
        bin.pop_back();
        if (length == room) return;
    }
    left.push_back(length);
    fill(items, next + 1, bin, left, room);
    left.pop_back();
}

static void search(const Items& items) {
    nodes++;
    if (items.empty() && closed.size() < best.size()) best = closed;
    if (items.empty() || closed.size() + bound(items) >= best.size()) return;
    Items key = items;
    if (slip == 10) key = {sum(items), Length(items.size())};
    if (!seen.emplace(closed.size(), key).second) return;
    Items bin = {items[0]}, left;
    Length room = capacity - items[0];
    fill(items, 1, bin, left, slip == 11 ? int32_t(room) : room);
}

int main(int count, char** words) {
    for (int at = 2; at + 1 < count; at++)
        if (!strcmp(words[at], "--slip")) slip = atoi(words[at + 1]);
    std::ifstream file(words[1]);
    size_t size;
    file >> size >> capacity;
    Items items(size), rooms;
    for (Length& length : items) file >> length;
    for (Length length : items) {
        if (slip == 12 && length == capacity && !best.empty()) continue;
        size_t chosen = rooms.size();
        for (size_t bin = 0; bin < rooms.size(); bin++)
            if (rooms[bin] >= length && (chosen == rooms.size() || rooms[bin] < rooms[chosen]))
                chosen = bin;
        if (chosen == rooms.size()) rooms.push_back(capacity), best.emplace_back();
        rooms[chosen] -= length, best[chosen].push_back(length);
    }
    search(items);
    printf("{\"status\": \"optimal\", \"nodes\": %lld, \"packing\": [", nodes);
    for (size_t bin = 0; bin < best.size(); bin++) {
        printf("%s[", bin ? ", " : "");
        for (size_t at = 0; at < best[bin].size(); at++)
            printf("%s%lld", at ? ", " : "", best[bin][at]);
        printf("]");
    }
    printf("]}\n");
}
