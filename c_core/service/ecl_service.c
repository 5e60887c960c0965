#include "ecl_navigation.h"
