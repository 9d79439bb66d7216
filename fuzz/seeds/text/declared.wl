<<xAct`xTensor`
DefManifold[M,5,IndexRange[a,f]]; DefMetric[-1,met[-a,-b],cd]; $RicciSign = -1
DefTensor[F[-a,-b],M,GenSet[-Cycles[{1,2}]]]
{RiemannSimplify[Riccicd[a,b] F[-a,-b], 4, True, met], ToCanonical[R - R[]] + D(f)(x)}
