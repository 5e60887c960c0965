/* The words of the conformance protocol, over a board's serial line. */
#ifndef WORDS_H
#define WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define WORD_SIZE 24u

/* False at the end of input. A longer word is cut. */
bool read_word(char word[WORD_SIZE]);
bool is_word(const char *word, const char *other);
int32_t read_integer(void);
double read_real(void);
void read_vector(double vector[3]);

/* A count, then that many bytes in hexadecimal. Returns how many were stored. */
size_t read_bytes(uint8_t *bytes, size_t capacity);

void write_text(const char *text);

/* Each of these begins with a space. */
void write_integer(int32_t value);
void write_real(double value);

#endif
