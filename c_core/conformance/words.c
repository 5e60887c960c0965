#include "words.h"

#include <string.h>

#include "board.h"

static int first_visible(void)
{
    int byte;

    do {
        byte = board_read();
    } while ((byte != BOARD_END_OF_INPUT) && (byte <= ' '));
    return byte;
}

static uint64_t read_hexadecimal(int digits)
{
    uint64_t value = 0u;

    for (int k = 0; k < digits; k++) {
        const int byte = first_visible();
        value = (value << 4u) | (uint64_t)(((byte > '9') ? (byte + 9) : byte) & 15);
    }
    return value;
}

bool read_word(char word[WORD_SIZE])
{
    size_t length = 0u;

    for (int byte = first_visible(); byte > ' '; byte = board_read()) {
        if (length < (WORD_SIZE - 1u)) {
            word[length++] = (char)byte;
        }
    }
    word[length] = '\0';
    return length > 0u;
}

bool is_word(const char *word, const char *other)
{
    size_t at = 0u;

    while ((word[at] == other[at]) && (word[at] != '\0')) {
        at++;
    }
    return word[at] == other[at];
}

int32_t read_integer(void)
{
    char word[WORD_SIZE];
    uint32_t size = 0u;

    (void)read_word(word);
    for (size_t at = (word[0] == '-') ? 1u : 0u; word[at] != '\0'; at++) {
        size = (10u * size) + (uint32_t)(word[at] - '0');
    }
    return (int32_t)((word[0] == '-') ? (0u - size) : size);
}

double read_real(void)
{
    const uint64_t bits = read_hexadecimal(16);
    double value;

    (void)memcpy(&value, &bits, sizeof value);
    return value;
}

void read_vector(double vector[3])
{
    for (int axis = 0; axis < 3; axis++) {
        vector[axis] = read_real();
    }
}

size_t read_bytes(uint8_t *bytes, size_t capacity)
{
    const size_t count = (size_t)read_integer();

    for (size_t k = 0u; k < count; k++) {
        const uint8_t byte = (uint8_t)read_hexadecimal(2);
        if (k < capacity) {
            bytes[k] = byte;
        }
    }
    return (count < capacity) ? count : capacity;
}

void write_text(const char *text)
{
    for (const char *next = text; *next != '\0'; next++) {
        board_write((const uint8_t *)next, 1u);
    }
}

void write_integer(int32_t value)
{
    char text[12] = {0};
    size_t at = sizeof text - 1u;
    uint32_t size = (value < 0) ? (0u - (uint32_t)value) : (uint32_t)value;

    do {
        text[--at] = (char)('0' + (size % 10u));
        size /= 10u;
    } while (size > 0u);
    write_text((value < 0) ? " -" : " ");
    write_text(&text[at]);
}

void write_real(double value)
{
    char text[18] = " ";
    uint64_t bits;

    (void)memcpy(&bits, &value, sizeof bits);
    for (size_t at = 16u; at > 0u; at--) {
        text[at] = "0123456789abcdef"[bits & 15u];
        bits >>= 4u;
    }
    write_text(text);
}
