/* A stand-in for Wolfram's libWSTP64i4.so: a loopback link is a queue of tokens in one buffer.
 *
 * The tests run on it, and it never ships. Like the real library, it escapes names for WSGetSymbol,
 * tells binary integers from digits, and loses long digits that overflow WSGetInteger64. */

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FUNCTION = 'F', SYMBOL = '#', STRING = '"', INTEGER = '+', REAL = '*' };
enum { OK = 0, GET_SEQUENCE = 3, PUT_SEQUENCE = 5, TOO_LARGE = 7 };
enum { BINARY_INTEGER = 0xe6, LONGEST_KEPT_OVERFLOW = 63 };

/* `size` counts a function's arguments, or the bytes of text that follow with a final zero. */
typedef struct {
    int16_t kind, is_binary;
    int32_t size;
} Token;

typedef struct {
    char *buffer;
    size_t capacity, read, written;
    int error;
    /* Announced by WSPutType or WSPutNext, and by WSPutSize. */
    int next_kind, next_size;
} Link;

static int fail(Link *link, int error) {
    link->error = error;
    return 0;
}

static size_t footprint(Token token) {
    size_t text = token.kind == FUNCTION ? 0 : ((size_t)token.size + 4) / 4 * 4;
    return sizeof token + text;
}

static int put(Link *link, int kind, const char *text, int size) {
    if (link->error) return 0;
    if (link->read == link->written) link->read = link->written = 0;
    if (size < 0) return fail(link, PUT_SEQUENCE);
    Token token = {kind, kind == INTEGER && link->next_kind != INTEGER, size};
    link->next_kind = 0;
    size_t end = link->written + footprint(token);
    if (end > link->capacity) {
        link->capacity = 2 * end;
        link->buffer = realloc(link->buffer, link->capacity);
        if (!link->buffer) abort();
    }
    char *place = link->buffer + link->written;
    memcpy(place, &token, sizeof token);
    if (kind != FUNCTION) {
        memcpy(place + sizeof token, text, (size_t)size);
        place[sizeof token + (size_t)size] = 0;
    }
    link->written = end;
    return 1;
}

static const Token *peek(Link *link) {
    if (!link->error && link->read == link->written) fail(link, GET_SEQUENCE);
    return link->error ? NULL : (const Token *)(link->buffer + link->read);
}

/* Takes the next token if it is of either kind. */
static int get(Link *link, int kind, int other_kind, const char **text, int *size) {
    const Token *token = peek(link);
    if (!token) return 0;
    if (token->kind != kind && token->kind != other_kind) return fail(link, GET_SEQUENCE);
    if (text) *text = (const char *)(token + 1);
    if (size) *size = token->size;
    link->read += footprint(*token);
    return 1;
}

/* Links */

void *WSInitialize(void *parameters) {
    static int environment;
    return &environment;
}

Link *WSLoopbackOpen(void *environment, int *error) {
    *error = OK;
    return calloc(1, sizeof(Link));
}

int WSReady(Link *link) { return link->read < link->written; }

int WSNewPacket(Link *link) {
    link->read = link->written;
    return !link->error;
}

/* Errors */

int WSError(Link *link) { return link->error; }

int WSClearError(Link *link) {
    link->error = OK;
    return 1;
}

const char *WSErrorMessage(Link *link) {
    switch (link->error) {
    case OK: return "no error";
    case GET_SEQUENCE: return "get out of sequence";
    case PUT_SEQUENCE: return "put out of sequence";
    default: return "overflow";
    }
}

/* Reading. Text stays in the buffer, so only an escaped name has to be released. */

int WSGetType(Link *link) {
    const Token *token = peek(link);
    return token ? token->kind : 0;
}

int WSGetRawType(Link *link) {
    const Token *token = peek(link);
    return !token ? 0 : token->is_binary ? BINARY_INTEGER : token->kind;
}

int WSGetArgCount(Link *link, int *count) { return get(link, FUNCTION, FUNCTION, NULL, count); }

int WSGetUTF8Symbol(Link *link, const char **name, int *bytes, int *characters) {
    return get(link, SYMBOL, SYMBOL, name, bytes);
}

/* Spells a name in ASCII: three octal digits up to 255, then \:XXXX, then \|XXXXXX. */
static char *escape(const unsigned char *name, int bytes) {
    char *escaped = malloc(4 * (size_t)bytes + 1), *end = escaped;
    if (!escaped) abort();
    while (*name) {
        unsigned code = *name++;
        if (code >= 0xc0) code &= code < 0xe0 ? 0x1f : code < 0xf0 ? 0x0f : 0x07;
        while ((*name & 0xc0) == 0x80) code = (code << 6 | (*name++ & 0x3f)) & 0x1fffff;
        const char *format = code < 0x80 ? "%c" : code < 0x100 ? "\\%03o" : code < 0x10000 ? "\\:%04X" : "\\|%06X";
        end += sprintf(end, format, code);
    }
    return escaped;
}

int WSGetSymbol(Link *link, const char **name) {
    int bytes, bits = 0;
    if (!get(link, SYMBOL, SYMBOL, name, &bytes)) return 0;
    for (int at = 0; at < bytes; at++) bits |= (*name)[at];
    if (bits & 0x80) *name = escape((const unsigned char *)*name, bytes);
    return 1;
}

void WSReleaseSymbol(Link *link, const char *name) {
    if ((uintptr_t)name - (uintptr_t)link->buffer >= link->capacity) free((void *)name);
}

int WSGetUTF8String(Link *link, const char **text, int *bytes, int *characters) {
    return get(link, STRING, SYMBOL, text, bytes);
}

int WSGetNumberAsString(Link *link, const char **text) {
    return get(link, INTEGER, REAL, text, NULL);
}

int WSGetInteger64(Link *link, int64_t *value) {
    const char *text;
    size_t start = link->read;
    if (!get(link, INTEGER, INTEGER, &text, NULL)) return 0;
    errno = 0;
    *value = strtoll(text, NULL, 10);
    if (errno != ERANGE) return 1;
    if (strlen(text) <= LONGEST_KEPT_OVERFLOW) link->read = start;
    return fail(link, TOO_LARGE);
}

void WSReleaseErrorMessage(Link *link, const char *message) {}
void WSReleaseString(Link *link, const char *text) {}
void WSReleaseUTF8String(Link *link, const char *text, int bytes) {}
void WSReleaseUTF8Symbol(Link *link, const char *name, int bytes) {}

/* Writing */

int WSPutType(Link *link, int kind) {
    link->next_kind = kind;
    return !link->error;
}

int WSPutNext(Link *link, int kind) { return WSPutType(link, kind); }

int WSPutArgCount(Link *link, int count) {
    return link->next_kind == FUNCTION ? put(link, FUNCTION, NULL, count) : fail(link, PUT_SEQUENCE);
}

int WSPutSize(Link *link, int size) {
    link->next_size = size;
    return !link->error;
}

int WSPutData(Link *link, const char *text, int size) {
    return size == link->next_size ? put(link, link->next_kind, text, size) : fail(link, PUT_SEQUENCE);
}

int WSPutUTF8Symbol(Link *link, const char *name, int bytes) { return put(link, SYMBOL, name, bytes); }

int WSPutUTF8String(Link *link, const char *text, int bytes) { return put(link, STRING, text, bytes); }

int WSPutInteger64(Link *link, int64_t value) {
    char text[24];
    return put(link, INTEGER, text, sprintf(text, "%" PRId64, value));
}

int WSPutReal64(Link *link, double value) {
    char text[32];
    return put(link, REAL, text, sprintf(text, "%.17g", value));
}
