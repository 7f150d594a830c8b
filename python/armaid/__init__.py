from armaid._arguments import ArmaidWarning
from armaid._arma import Arma
from armaid._correlation import Correlogram, acf, acovf, pacf
from armaid._examples import example
from armaid._patterns import *
