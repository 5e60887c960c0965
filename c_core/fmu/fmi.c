/* The functions of FMI 2.0 for co-simulation. A call that is refused changes nothing. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "unit.h"

typedef enum { INSTANTIATED, INITIALISING, STEPPING, TERMINATED } instance_mode;

typedef struct {
    unit unit;
    instance_mode mode;
    double stop_time;
    bool is_start_stale; /* a variable has been set since the service was started */
    bool has_stepped;
    char name[];
} instance;

/* Of a null component too, which has no logger. */
static fmi2Status refuse(const instance *self, const char *subject, const char *cause)
{
    return (self == NULL) ? fmi2Error : unit_say(&self->unit.log, fmi2Error, subject, cause);
}

static bool is_in_mode(const instance *self, instance_mode mode, const char *function)
{
    if ((self != NULL) && (self->mode == mode)) {
        return true;
    }
    (void)refuse(self, function, "it is called out of order");
    return false;
}

/* A NaN is not. */
static bool is_between(double x, double least, double most)
{
    return (x >= least) && (x <= most);
}

/* Benches set the first inputs at different stages, so until the first step each one counts. */
static fmi2Status start_if_stale(instance *self)
{
    if (!self->is_start_stale || self->has_stepped) {
        return fmi2OK;
    }
    const fmi2Status status = unit_start(&self->unit);
    self->is_start_stale = status == fmi2Error;
    return status;
}

/* Life cycle. */

EXPORTED const char *fmi2GetTypesPlatform(void)
{
    return "default";
}

EXPORTED const char *fmi2GetVersion(void)
{
    return "2.0";
}

EXPORTED fmi2Status fmi2Reset(fmi2Component component)
{
    instance *self = component;

    if (self == NULL) {
        return fmi2Error;
    }
    for (size_t k = 0u; k < VARIABLE_COUNT; k++) {
        self->unit.value[k] = variables[k].start;
    }
    self->mode = INSTANTIATED;
    self->stop_time = DBL_MAX;
    self->is_start_stale = true;
    self->has_stepped = false;
    return fmi2OK;
}

EXPORTED fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid,
                                       fmi2String resources, const fmi2CallbackFunctions *callbacks,
                                       fmi2Boolean is_visible, fmi2Boolean is_logging)
{
    (void)resources, (void)is_visible, (void)is_logging;
    if ((name == NULL) || (callbacks == NULL)) {
        return NULL;
    }
    const unit_log log = {callbacks->logger, callbacks->componentEnvironment, name};
    if ((type != fmi2CoSimulation) || (guid == NULL) || (strcmp(guid, UNIT_GUID) != 0)) {
        (void)unit_say(&log, fmi2Error, __func__, "it is for co-simulation, with " UNIT_GUID);
        return NULL;
    }
    const size_t name_size = strlen(name) + 1u;
    instance *self = calloc(1u, sizeof *self + name_size);
    if (self == NULL) {
        (void)unit_say(&log, fmi2Error, __func__, "there is not enough memory");
        return NULL;
    }
    self->unit.log = log;
    self->unit.log.instance_name = memcpy(self->name, name, name_size);
    (void)fmi2Reset(self);
    return self;
}

EXPORTED void fmi2FreeInstance(fmi2Component component)
{
    free(component);
}

/* Warnings and errors are always logged, and there is nothing else. */
EXPORTED fmi2Status fmi2SetDebugLogging(fmi2Component component, fmi2Boolean is_logging,
                                        size_t count, const fmi2String categories[])
{
    (void)is_logging, (void)count, (void)categories;
    return (component == NULL) ? fmi2Error : fmi2OK;
}

EXPORTED fmi2Status fmi2SetupExperiment(fmi2Component component, fmi2Boolean has_tolerance,
                                        fmi2Real tolerance, fmi2Real start_time,
                                        fmi2Boolean has_stop_time, fmi2Real stop_time)
{
    instance *self = component;

    (void)has_tolerance, (void)tolerance;
    if (!is_in_mode(self, INSTANTIATED, __func__)) {
        return fmi2Error;
    }
    if (!is_between(start_time, -DBL_MAX, DBL_MAX) ||
        (has_stop_time && !(stop_time >= start_time))) {
        return refuse(self, __func__, "the start time is not finite, or is after the stop time");
    }
    self->unit.value[VAR_TIME] = start_time;
    self->stop_time = has_stop_time ? stop_time : DBL_MAX;
    return fmi2OK;
}

EXPORTED fmi2Status fmi2EnterInitializationMode(fmi2Component component)
{
    instance *self = component;

    if (!is_in_mode(self, INSTANTIATED, __func__)) {
        return fmi2Error;
    }
    self->mode = INITIALISING;
    return fmi2OK;
}

EXPORTED fmi2Status fmi2ExitInitializationMode(fmi2Component component)
{
    instance *self = component;

    if (!is_in_mode(self, INITIALISING, __func__)) {
        return fmi2Error;
    }
    const fmi2Status status = start_if_stale(self);
    if (status != fmi2Error) {
        self->mode = STEPPING;
    }
    return status;
}

EXPORTED fmi2Status fmi2DoStep(fmi2Component component, fmi2Real time, fmi2Real step,
                               fmi2Boolean is_final)
{
    instance *self = component;

    (void)is_final;
    if (!is_in_mode(self, STEPPING, __func__)) {
        return fmi2Error;
    }
    const double tolerance = unit_tolerance(&self->unit);
    if (!is_between(time, self->unit.value[VAR_TIME] - tolerance, DBL_MAX) ||
        !is_between(step, 0.0, DBL_MAX)) {
        return refuse(self, __func__, "the time must be finite, and cannot go back");
    }
    if ((time + step) > (self->stop_time + tolerance)) {
        return refuse(self, __func__, "the step ends after the stop time");
    }
    const fmi2Status started = start_if_stale(self);
    const fmi2Status status = (started == fmi2Error) ? started : unit_step(&self->unit, time, step);
    self->has_stepped = self->has_stepped || (status != fmi2Error);
    return (status == fmi2OK) ? started : status;
}

EXPORTED fmi2Status fmi2Terminate(fmi2Component component)
{
    instance *self = component;

    if (!is_in_mode(self, STEPPING, __func__)) {
        return fmi2Error;
    }
    self->mode = TERMINATED;
    return fmi2OK;
}

/* Variables. All are kept as doubles, which hold any fmi2Integer. */

static fmi2Status check_references(const instance *self, variable_type type,
                                   const fmi2ValueReference references[], size_t count,
                                   const void *values)
{
    if ((self == NULL) || ((count > 0u) && ((references == NULL) || (values == NULL)))) {
        return refuse(self, "an array", "it is null");
    }
    for (size_t k = 0u; k < count; k++) {
        if ((references[k] >= VARIABLE_COUNT) || (variables[references[k]].type != type)) {
            return refuse(self, "a value reference", "no variable of this type has it");
        }
    }
    return fmi2OK;
}

static fmi2Status get(instance *self, variable_type type, const fmi2ValueReference references[],
                      size_t count, void *values)
{
    fmi2Status status = check_references(self, type, references, count, values);

    for (size_t k = 0u; (status != fmi2Error) && (k < count); k++) {
        if ((self->mode == INITIALISING) && (variables[references[k]].role == ROLE_OUTPUT) &&
            self->is_start_stale) {
            status = start_if_stale(self);
        }
        const double value = self->unit.value[references[k]];
        if (type == TYPE_REAL) {
            ((fmi2Real *)values)[k] = value;
        } else {
            ((fmi2Integer *)values)[k] = (fmi2Integer)value;
        }
    }
    return status;
}

static double value_at(variable_type type, const void *values, size_t k)
{
    if (type == TYPE_REAL) {
        return ((const fmi2Real *)values)[k];
    }
    const fmi2Integer value = ((const fmi2Integer *)values)[k];
    return (type == TYPE_BOOLEAN) ? (value != 0) : value;
}

static fmi2Status check_value(const instance *self, const variable *target, double value)
{
    char cause[128];

    if ((target->role != ROLE_PARAMETER) && (target->role != ROLE_INPUT)) {
        return refuse(self, target->name, "it cannot be set");
    }
    if ((target->role == ROLE_PARAMETER) && (self->mode > INITIALISING)) {
        return refuse(self, target->name, "it is fixed until a reset");
    }
    if (target->has_range && !is_between(value, target->least, target->most)) {
        (void)snprintf(cause, sizeof cause, "it must be from %.10g to %.10g, and is %.10g",
                       target->least, target->most, value);
        return refuse(self, target->name, cause);
    }
    return fmi2OK;
}

static fmi2Status set(instance *self, variable_type type, const fmi2ValueReference references[],
                      size_t count, const void *values)
{
    fmi2Status status = check_references(self, type, references, count, values);

    for (size_t k = 0u; (status == fmi2OK) && (k < count); k++) {
        status = check_value(self, &variables[references[k]], value_at(type, values, k));
    }
    for (size_t k = 0u; (status == fmi2OK) && (k < count); k++) {
        const double value = value_at(type, values, k);
        double *kept = &self->unit.value[references[k]];
        self->is_start_stale = self->is_start_stale || (memcmp(kept, &value, sizeof value) != 0);
        *kept = value;
    }
    return status;
}

EXPORTED fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference references[],
                                size_t count, fmi2Real values[])
{
    return get(component, TYPE_REAL, references, count, values);
}

EXPORTED fmi2Status fmi2GetInteger(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, fmi2Integer values[])
{
    return get(component, TYPE_INTEGER, references, count, values);
}

EXPORTED fmi2Status fmi2GetBoolean(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, fmi2Boolean values[])
{
    return get(component, TYPE_BOOLEAN, references, count, values);
}

EXPORTED fmi2Status fmi2GetString(fmi2Component component, const fmi2ValueReference references[],
                                  size_t count, fmi2String values[])
{
    return check_references(component, TYPE_STRING, references, count, values);
}

EXPORTED fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference references[],
                                size_t count, const fmi2Real values[])
{
    return set(component, TYPE_REAL, references, count, values);
}

EXPORTED fmi2Status fmi2SetInteger(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, const fmi2Integer values[])
{
    return set(component, TYPE_INTEGER, references, count, values);
}

EXPORTED fmi2Status fmi2SetBoolean(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, const fmi2Boolean values[])
{
    return set(component, TYPE_BOOLEAN, references, count, values);
}

EXPORTED fmi2Status fmi2SetString(fmi2Component component, const fmi2ValueReference references[],
                                  size_t count, const fmi2String values[])
{
    return check_references(component, TYPE_STRING, references, count, values);
}

/* Status. A step is never pending or cut short, and fmi2Discard means that there is no answer. */

EXPORTED fmi2Status fmi2GetRealStatus(fmi2Component component, const fmi2StatusKind kind,
                                      fmi2Real *value)
{
    const fmi2ValueReference time = VAR_TIME;

    return (kind == fmi2LastSuccessfulTime) ? fmi2GetReal(component, &time, 1u, value)
                                            : fmi2Discard;
}

EXPORTED fmi2Status fmi2GetBooleanStatus(fmi2Component component, const fmi2StatusKind kind,
                                         fmi2Boolean *value)
{
    if ((component == NULL) || (kind != fmi2Terminated) || (value == NULL)) {
        return fmi2Discard;
    }
    *value = 0;
    return fmi2OK;
}

EXPORTED fmi2Status fmi2GetStatus(fmi2Component component, const fmi2StatusKind kind,
                                  fmi2Status *value)
{
    (void)component, (void)kind, (void)value;
    return fmi2Discard;
}

EXPORTED fmi2Status fmi2GetIntegerStatus(fmi2Component component, const fmi2StatusKind kind,
                                         fmi2Integer *value)
{
    (void)component, (void)kind, (void)value;
    return fmi2Discard;
}

EXPORTED fmi2Status fmi2GetStringStatus(fmi2Component component, const fmi2StatusKind kind,
                                        fmi2String *value)
{
    (void)component, (void)kind, (void)value;
    return fmi2Discard;
}

/* The standard wants these to exist, though the model description offers none of them. */

static fmi2Status not_offered(const instance *self, const char *function)
{
    return refuse(self, function, "this unit does not offer it");
}

EXPORTED fmi2Status fmi2CancelStep(fmi2Component component)
{
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2GetFMUstate(fmi2Component component, fmi2FMUstate *state)
{
    (void)state;
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2SetFMUstate(fmi2Component component, fmi2FMUstate state)
{
    (void)state;
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2FreeFMUstate(fmi2Component component, fmi2FMUstate *state)
{
    (void)state;
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2SerializedFMUstateSize(fmi2Component component, fmi2FMUstate state,
                                               size_t *size)
{
    (void)state, (void)size;
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2SerializeFMUstate(fmi2Component component, fmi2FMUstate state,
                                          fmi2Byte bytes[], size_t size)
{
    (void)state, (void)bytes, (void)size;
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2DeSerializeFMUstate(fmi2Component component, const fmi2Byte bytes[],
                                            size_t size, fmi2FMUstate *state)
{
    (void)bytes, (void)size, (void)state;
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2GetDirectionalDerivative(
    fmi2Component component, const fmi2ValueReference unknowns[], size_t unknown_count,
    const fmi2ValueReference knowns[], size_t known_count, const fmi2Real seeds[], fmi2Real rates[])
{
    (void)unknowns, (void)unknown_count, (void)knowns, (void)known_count, (void)seeds, (void)rates;
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2SetRealInputDerivatives(fmi2Component component,
                                                const fmi2ValueReference references[], size_t count,
                                                const fmi2Integer orders[], const fmi2Real values[])
{
    (void)references, (void)count, (void)orders, (void)values;
    return not_offered(component, __func__);
}

EXPORTED fmi2Status fmi2GetRealOutputDerivatives(fmi2Component component,
                                                 const fmi2ValueReference references[],
                                                 size_t count, const fmi2Integer orders[],
                                                 fmi2Real values[])
{
    (void)references, (void)count, (void)orders, (void)values;
    return not_offered(component, __func__);
}
