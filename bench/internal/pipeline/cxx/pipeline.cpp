// The paper's pipeline: libdivsufsort's suffix array, Rank, Kasai's LCP, LLRc,
// L and R, and an RMQ that answers in constant time.
//
//     pipeline dna|protein|bytes FILE
//
// FILE is FASTA, or for bytes anything. Headers are dropped, and each run of
// breaks or record ends becomes one separator that matches nothing. So gaps
// cost nothing, and LLRc is the one that lrindex defines on the forward strand.
// It prints "stage NAME SECONDS PEAK_BYTES" for each stage, and then
// "llrc COUNT DIGEST".

#include <divsufsort.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

namespace {

[[noreturn]] void fail(const std::string& why) {
  std::fprintf(stderr, "pipeline: %s\n", why.c_str());
  std::exit(1);
}

// Unlike a vector, an Array is not zeroed first.
template <class T> using Array = std::unique_ptr<T[]>;
template <class T> Array<T> allocate(size_t n) { return Array<T>(new T[n]); }

class Stages {
 public:
  void finish(const char* name) {
    auto now = Clock::now();
    rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#ifndef __APPLE__
    usage.ru_maxrss *= 1024;
#endif
    std::chrono::duration<double> spent = now - last_;
    std::printf("stage %s %.6f %ld\n", name, spent.count(), usage.ru_maxrss);
    last_ = now;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point last_ = Clock::now();
};

// From text offset `at` on, offset+shift is the position in the records laid
// end to end, each followed by one break.
struct Shift { int32_t at; int64_t shift; };

struct Text {
  Array<uint8_t> symbols;
  int32_t n = 0;
  int separator = -1;  // none
  std::vector<Shift> shifts{{0, 0}};
};

Text readBytes(const char* path) {
  FILE* f = std::fopen(path, "rb");
  if (!f || std::fseek(f, 0, SEEK_END) != 0) fail(std::string("cannot read ") + path);
  long size = std::ftell(f);
  if (size <= 0 || size >= INT32_MAX) fail("the input must hold 1 byte to 2 GiB");
  std::rewind(f);
  Text t;
  t.symbols = allocate<uint8_t>(size);
  t.n = std::fread(t.symbols.get(), 1, size, f);
  if (t.n != size) fail(std::string("cannot read ") + path);
  std::fclose(f);
  return t;
}

// Maps each byte to its symbol, or to 0 for a break.
std::array<uint8_t, 256> symbolTable(bool dna) {
  std::array<uint8_t, 256> table{};
  for (char c : std::string(dna ? "ACGT" : "ABCDEFGHIJKLMNOPQRSTUVWYZ"))
    table[c] = table[c + 'a' - 'A'] = c;
  if (dna) table['U'] = table['u'] = 'T';
  return table;
}

// Rewrites the FASTA in t, in place, as its symbols and separators.
void parseFasta(Text& t, bool dna) {
  const auto table = symbolTable(dna);
  uint8_t* s = t.symbols.get();
  const int32_t size = t.n;
  int32_t n = 0;
  auto addBreak = [&] {
    if (n > 0 && s[n - 1] != 0) {
      s[n++] = 0;
      return;
    }
    if (t.shifts.back().at != n) t.shifts.push_back({n, t.shifts.back().shift});
    t.shifts.back().shift++;
  };
  for (int32_t i = 0; i < size; i++) {
    uint8_t c = s[i];
    if (table[c]) {
      s[n++] = table[c];
    } else if (c == '>') {
      if (i > 0) addBreak();
      while (i + 1 < size && s[i + 1] != '\n') i++;
    } else if (c > ' ') {
      addBreak();
    }
  }
  if (n == 0) fail("the input has no symbols");
  t.n = n;
  t.separator = 0;
}

// Kasai et al. lcp[r] belongs to the suffixes of ranks r-1 and r.
Array<int32_t> makeLCP(const Text& t, const int32_t* sa, const int32_t* rank) {
  const uint8_t* s = t.symbols.get();
  const int32_t n = t.n, separator = t.separator;
  auto lcp = allocate<int32_t>(n + 1);
  lcp[0] = lcp[n] = 0;
  for (int32_t i = 0, h = 0; i < n; i++) {
    int32_t r = rank[i];
    if (r == 0) {
      h = 0;
      continue;
    }
    int32_t j = sa[r - 1], most = n - std::max(i, j);
    while (h < most && s[i + h] == s[j + h] && s[i + h] != separator) h++;
    lcp[r] = h;
    if (h > 0) h--;
  }
  return lcp;
}

struct LLR {
  int32_t start, end;  // end is the last position, as in the paper
  int32_t length() const { return end - start + 1; }
};

struct LLRc {
  Array<LLR> at;
  int32_t size = 0;
};

// The loops here and in makeLR have no branch that depends on the data.
LLRc makeLLRc(int32_t n, const int32_t* rank, const int32_t* lcp) {
  LLRc llrc{allocate<LLR>(n)};  // only the pages in use become resident
  for (int32_t i = 0, previous = 1; i < n; i++) {
    int32_t length = std::max(lcp[rank[i]], lcp[rank[i] + 1]);
    llrc.at[llrc.size] = {i, i + length - 1};
    llrc.size += (length > 0) & (length >= previous);
    previous = length;
  }
  return llrc;
}

// left[y] is the first useful LLR to end at or after y, or llrc.size.
// right[x] is the last to start at or before x, or -1.
void makeLR(int32_t n, const LLRc& llrc, int32_t* left, int32_t* right) {
  for (int32_t p = 0, ended = 0, started = 0; p < n; p++) {
    left[p] = ended;
    ended += ended < llrc.size && llrc.at[ended].end == p;
    started += started < llrc.size && llrc.at[started].start == p;
    right[p] = started - 1;
  }
}

// Finds the leftmost longest LLR of a range. A bit mask for each element
// answers inside blocks of 32, and a sparse table answers across them.
class RMQ {
 public:
  explicit RMQ(const LLRc& llrc) : llr_(llrc.at.get()), masks_(allocate<uint32_t>(llrc.size)) {
    uint32_t mask = 0;
    for (int32_t i = 0; i < llrc.size; i++) {
      if (i % 32 == 0) mask = 0;
      while (mask && llr_[(i & ~31) + topBit(mask)].length() < llr_[i].length())
        mask ^= 1u << topBit(mask);
      masks_[i] = mask |= 1u << i % 32;
    }
    const int32_t blocks = llrc.size / 32;
    for (int32_t width = 1; width <= blocks; width *= 2) {
      auto row = allocate<int32_t>(blocks - width + 1);
      for (int32_t b = 0; b + width <= blocks; b++)
        row[b] = width == 1 ? inBlock(b * 32, b * 32 + 31)
                            : better(table_.back()[b], table_.back()[b + width / 2]);
      table_.push_back(std::move(row));
    }
  }

  int32_t query(int32_t l, int32_t r) const {
    if (l / 32 == r / 32) return inBlock(l, r);
    int32_t best = inBlock(l, l | 31), from = l / 32 + 1, to = r / 32;
    if (from < to) {
      int level = topBit(to - from);
      best = better(best, better(table_[level][from], table_[level][to - (1 << level)]));
    }
    return better(best, inBlock(r & ~31, r));
  }

  int32_t better(int32_t a, int32_t b) const { return llr_[b].length() > llr_[a].length() ? b : a; }

 private:
  static int topBit(uint32_t x) { return 31 - __builtin_clz(x); }
  int32_t inBlock(int32_t l, int32_t r) const { return l + __builtin_ctz(masks_[r] >> l % 32); }

  const LLR* llr_;
  Array<uint32_t> masks_;
  std::vector<Array<int32_t>> table_;
};

// Compares some point queries with a scan, which also keeps the compiler from
// dropping the structures as unused.
void checkQueries(int32_t n, const int32_t* left, const int32_t* right, const RMQ& rmq) {
  for (int64_t p = 0; p < n; p += n / 1000 + 1) {
    if (left[p] > right[p]) continue;
    int32_t best = left[p];
    for (int32_t i = best; i <= right[p]; i++) best = rmq.better(best, i);
    if (rmq.query(left[p], right[p]) != best) fail("the RMQ disagrees with a scan");
  }
}

// FNV-1a over whole words: each useful LLR's position, then its length.
uint64_t digest(const LLRc& llrc, const std::vector<Shift>& shifts) {
  uint64_t h = 0xcbf29ce484222325;
  size_t k = 0;
  for (int32_t i = 0; i < llrc.size; i++) {
    const LLR& llr = llrc.at[i];
    while (k + 1 < shifts.size() && shifts[k + 1].at <= llr.start) k++;
    h = (h ^ (llr.start + shifts[k].shift)) * 0x100000001b3;
    h = (h ^ llr.length()) * 0x100000001b3;
  }
  return h;
}

}  // namespace

int main(int argc, char** argv) {
  std::string alphabet = argc == 3 ? argv[1] : "";
  if (alphabet != "dna" && alphabet != "protein" && alphabet != "bytes")
    fail("usage: pipeline dna|protein|bytes FILE");
  Stages stages;

  Text text = readBytes(argv[2]);
  if (alphabet != "bytes") parseFasta(text, alphabet == "dna");
  const int32_t n = text.n;
  stages.finish("read");

  auto sa = allocate<int32_t>(n);
  if (divsufsort(text.symbols.get(), sa.get(), n) != 0) fail("divsufsort failed");
  stages.finish("SA");

  auto rank = allocate<int32_t>(n);
  for (int32_t r = 0; r < n; r++) rank[sa[r]] = r;
  stages.finish("Rank");

  auto lcp = makeLCP(text, sa.get(), rank.get());
  sa.reset();
  text.symbols.reset();
  stages.finish("LCP");

  LLRc llrc = makeLLRc(n, rank.get(), lcp.get());
  stages.finish("LLRc");

  // Rank and LCP are no longer needed, so L and R take their memory.
  auto left = std::move(rank), right = std::move(lcp);
  makeLR(n, llrc, left.get(), right.get());
  stages.finish("L/R");

  RMQ rmq(llrc);
  stages.finish("RMQ");

  checkQueries(n, left.get(), right.get(), rmq);
  uint64_t sum = digest(llrc, text.shifts);
  stages.finish("check");
  std::printf("llrc %d %" PRIu64 "\n", llrc.size, sum);
}
