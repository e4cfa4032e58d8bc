/* Items that never move, and memory that is kept from one sentence to the next. */
#pragma once
#include <stddef.h>

#include <memory>
#include <vector>

template <class Item>
class Arena {
    static const size_t BLOCK = 256;
    std::vector<std::unique_ptr<Item[]>> blocks;
    size_t n_used = 0;
    Item *next = nullptr, *end = nullptr;

  public:
    void push_back(const Item &item) {
        if (next == end) {
            if (n_used == blocks.size()) blocks.push_back(std::unique_ptr<Item[]>(new Item[BLOCK]));
            next = blocks[n_used++].get(), end = next + BLOCK;
        }
        *next++ = item;
    }
    Item &back() { return next[-1]; }
    void clear() { n_used = 0, next = end = nullptr; }
};
