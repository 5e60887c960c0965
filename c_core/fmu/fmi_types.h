/*
 * What the unit needs of FMI 2.0, so that it builds without the standard's headers. A bench that
 * links it statically defines FMI2_FUNCTION_PREFIX or ECL_FMI_HEADERS, and supplies them.
 */
#ifndef FMI_TYPES_H
#define FMI_TYPES_H

#if defined(FMI2_FUNCTION_PREFIX) || defined(ECL_FMI_HEADERS)

#include "fmi2Functions.h"

#define EXPORTED FMI2_Export

#else

#include <stddef.h>

#if defined(_WIN32)
#define EXPORTED __declspec(dllexport)
#elif defined(__GNUC__)
#define EXPORTED __attribute__((visibility("default")))
#else
#define EXPORTED
#endif

/* The prototypes are in the standard's headers, and a test holds the definitions to them. */
#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wmissing-prototypes"
#endif

typedef double fmi2Real;
typedef int fmi2Integer, fmi2Boolean;
typedef unsigned int fmi2ValueReference;
typedef char fmi2Byte;
typedef const char *fmi2String;
typedef void *fmi2Component, *fmi2FMUstate;

typedef enum { fmi2OK = 0, fmi2Warning = 1, fmi2Discard = 2, fmi2Error = 3 } fmi2Status;
typedef enum { fmi2CoSimulation = 1 } fmi2Type;
typedef enum { fmi2LastSuccessfulTime = 2, fmi2Terminated = 3 } fmi2StatusKind;

typedef void (*fmi2CallbackLogger)(void *, fmi2String, fmi2Status, fmi2String, fmi2String, ...);

typedef struct {
    fmi2CallbackLogger logger;
    void (*unused[3])(void);
    void *componentEnvironment;
} fmi2CallbackFunctions;

#endif

#endif
