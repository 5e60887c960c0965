/*
 * Python stops tracking a plain tuple of numbers for cycles, but not a named tuple or a subclass of
 * float. With a million rows, each full collection then holds every thread up to no purpose.
 */
#include <Python.h>

static PyObject *untracked(PyObject *module, PyObject *iterable)
{
    PyObject *iterator = PyObject_GetIter(iterable);
    PyObject *list = (iterator == NULL) ? NULL : PyList_New(0);

    (void)module;
    while (list != NULL) {
        PyObject *item = PyIter_Next(iterator);
        if (item == NULL) {
            break;
        }
        if (PyObject_GC_IsTracked(item)) {
            PyObject_GC_UnTrack(item);
        }
        if (PyList_Append(list, item) < 0) {
            Py_CLEAR(list);
        }
        Py_DECREF(item);
    }
    Py_XDECREF(iterator);
    if (PyErr_Occurred()) {
        Py_CLEAR(list);
    }
    return list;
}

static PyMethodDef functions[] = {{"untracked", untracked, METH_O, NULL}, {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "_untracked", .m_methods = functions};

PyMODINIT_FUNC PyInit__untracked(void);
PyMODINIT_FUNC PyInit__untracked(void)
{
    return PyModuleDef_Init(&definition);
}
