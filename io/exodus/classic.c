#include "io/exodus/classic.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

// Sizes are doubles: exact for any real file, and no damaged one can overflow them.
typedef struct {
  FILE *file;
  double length;
  bool broken;                   // the header runs past the end of the file, or makes no sense
  int count_bytes, offset_bytes; // 4 or 8, by the format
  size_t dimension_count;
  double *dimensions; // 0 is the record dimension
  mf_pool *pool;
  bool lists; // the variables
  mf_classic_variables variables;
  double needed; // the length that the file should have
} header;

typedef struct {
  double begin, bytes; // of one record, if it has records
  bool has_records;
} variable;

static double read_number(header *from, int bytes) {
  double value = 0;
  for (int i = 0; i < bytes && !from->broken; i++) {
    const int byte = fgetc(from->file);
    from->broken = byte == EOF;
    value = 256 * value + byte;
  }
  return from->broken ? 0 : value;
}

// Of things that each take at least a byte of the file.
static size_t read_count(header *from) {
  const double count = read_number(from, from->count_bytes);
  from->broken |= count > from->length;
  return from->broken ? 0 : (size_t)count;
}

static size_t read_list_length(header *from) {
  read_number(from, 4);
  return read_count(from);
}

static int read_type_size(header *from) {
  static const int sizes[] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
  const double type = read_number(from, 4);
  from->broken |= type < 1 || type > 11;
  return from->broken ? 0 : sizes[(int)type];
}

static void skip_array(header *from, int item_size) {
  const size_t bytes = read_count(from) * item_size;
  from->broken |= fseeko(from->file, (off_t)((bytes + 3) / 4 * 4), SEEK_CUR) != 0;
}

static void skip_attributes(header *from) {
  for (size_t count = read_list_length(from); count > 0 && !from->broken; count--) {
    skip_array(from, 1);
    skip_array(from, read_type_size(from));
  }
}

static void read_name(header *from, mf_classic_variable *place) {
  const size_t length = read_count(from);
  for (size_t i = 0; i < (length + 3) / 4 * 4; i++) {
    const char letter = (char)(int)read_number(from, 1);
    if (i < length && i + 1 < sizeof place->name)
      place->name[i] = letter;
  }
}

static variable read_variable(header *from, mf_classic_variable *place) {
  variable item = {.bytes = 1};
  read_name(from, place);
  for (size_t rank = read_count(from); rank > 0 && !from->broken; rank--) {
    const size_t dimension = read_count(from);
    from->broken |= dimension >= from->dimension_count;
    const double length = from->broken ? 0 : from->dimensions[dimension];
    item.has_records |= length == 0;
    item.bytes *= fmax(length, 1);
  }
  skip_attributes(from);
  place->item_bytes = read_type_size(from);
  item.bytes *= place->item_bytes;
  read_number(from, from->count_bytes); // the size again, but cut off for large variables
  item.begin = read_number(from, from->offset_bytes);
  place->begin = (int64_t)fmin(item.begin, 0x1p62);
  return item;
}

// Where the last variable ends.
static double read_variables(header *from, double records) {
  double fixed_end = 0, first_record_end = 0, record_size = 0, unpadded_size = 0;
  int record_variables = 0;
  const size_t count = read_list_length(from);
  mf_classic_variable *next = from->variables.items =
      from->lists ? MF_ALLOCATE(from->pool, mf_classic_variable, count) : NULL;
  from->variables.count = next ? (int)count : 0;
  for (size_t i = 0; i < count && !from->broken; i++) {
    const variable item = read_variable(from, next ? next++ : &(mf_classic_variable){0});
    double *end = item.has_records ? &first_record_end : &fixed_end;
    *end = fmax(*end, item.begin + item.bytes);
    if (item.has_records) {
      record_size += 4 * ceil(item.bytes / 4);
      unpadded_size += item.bytes;
      record_variables++;
    }
  }
  const double stride = record_variables == 1 ? unpadded_size : record_size;
  return records > 0 ? fmax(fixed_end, first_record_end + (records - 1) * stride) : fixed_end;
}

// False if the file is of another format.
static bool read_header(header *from) {
  unsigned char magic[4] = {0};
  struct stat about;
  if (fstat(fileno(from->file), &about) != 0 || fread(magic, 1, 4, from->file) < 4 ||
      magic[0] != 'C')
    return false;
  from->length = (double)about.st_size;
  from->count_bytes = magic[3] == 5 ? 8 : 4;
  from->offset_bytes = magic[3] == 1 ? 4 : 8;
  double records = read_number(from, from->count_bytes);
  if (records >= UINT32_MAX) // a streamed file, which does not know its count
    records = 0;
  from->dimension_count = read_list_length(from);
  from->dimensions = MF_ALLOCATE(from->pool, double, from->dimension_count);
  from->broken |= !from->dimensions;
  for (size_t i = 0; from->dimensions && i < from->dimension_count && !from->broken; i++) {
    skip_array(from, 1);
    from->dimensions[i] = read_number(from, from->count_bytes);
  }
  skip_attributes(from);
  from->needed = read_variables(from, records);
  return true;
}

mf_status mf_classic_check_length(FILE *file, mf_error *error) {
  mf_pool pool = {0};
  header from = {.file = file, .pool = &pool};
  const bool is_classic = read_header(&from), lacks_memory = pool.failed;
  mf_pool_clear(&pool);
  if (lacks_memory)
    return mf_error_no_memory(error, "the file's header");
  if (is_classic && from.broken)
    return mf_error_set(error, MF_BAD_INPUT, "the file is cut short or damaged in its header");
  if (is_classic && from.needed > from.length)
    return mf_error_set(error, MF_BAD_INPUT,
                        "the file is cut short: it has %.0f bytes and should have %.0f; copy or "
                        "export it again",
                        from.length, from.needed);
  return MF_OK;
}

mf_classic_variables mf_classic_list(const char *path, mf_pool *pool) {
  header from = {.file = fopen(path, "rbe"), .pool = pool, .lists = true};
  const bool is_read = from.file && read_header(&from) && !from.broken;
  if (from.file)
    fclose(from.file);
  return is_read ? from.variables : (mf_classic_variables){0};
}

const mf_classic_variable *mf_classic_find(mf_classic_variables variables, const char *name) {
  for (int i = 0; i < variables.count; i++)
    if (strcmp(variables.items[i].name, name) == 0)
      return &variables.items[i];
  return NULL;
}
