namespace OrbitalGrains.Orbits.Propagation.Lanes;

/// <summary>
/// Doubles side by side, and nothing else in memory. IEEE 754 defines every operation here to the last bit, so code that is generic
/// over this gives the same bits at every width and on every processor. That is why it has no fused multiply-add and no estimates.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    /// <summary>To the nearest whole number, and a half to the even one.</summary>
    static abstract T Round(T a);

    /// <summary><c>a &lt; b ? then : otherwise</c>, lane by lane.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    static abstract bool AnyLess(T a, T b);
}
