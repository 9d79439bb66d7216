I1 = R[]
I2 = R[a,b] R[-a,-b]
I3 = W[a,b,c,d] W[-a,-b,-c,-d]
