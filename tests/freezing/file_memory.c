/* The test bench's memory, kept in the file that STORAGE_FILE names. */
#include <stdio.h>
#include <stdlib.h>

#define nvm_write write_in_ram
#include "../../firmware_sim/bench/memory.c"
#undef nvm_write

static FILE *file;

__attribute__((constructor)) static void load(void)
{
    file = fopen(getenv("STORAGE_FILE"), "r+b");
    if ((file == NULL) || (fread(memory, 1u, sizeof memory, file) != sizeof memory)) {
        abort();
    }
}

void nvm_write(size_t offset, const void *bytes, size_t count)
{
    write_in_ram(offset, bytes, count);
    (void)fseek(file, (long)offset, SEEK_SET);
    (void)fwrite(&memory[offset], 1u, count, file);
    (void)fflush(file);
}
