using System.Collections;
using Orleans.Serialization.Cloning;

namespace OrbitalGrains.Grains.Hosting;

/// <summary>
/// The compiler gives <c>[a, b]</c> a hidden type where a read-only interface is wanted, and Orleans cannot send that type.
/// Arguments and results are copied before they are sent, so the copy becomes an array.
/// </summary>
internal sealed class CollectionExpressionCopier : IGeneralizedCopier
{
    public bool IsSupportedType(Type type) => type.Name.StartsWith("<>z__ReadOnly", StringComparison.Ordinal);

    public object DeepCopy(object? input, CopyContext context)
    {
        var items = (ICollection)input!;
        var array = Array.CreateInstance(items.GetType().GenericTypeArguments[0], items.Count);
        items.CopyTo(array, 0);
        return context.DeepCopy<object>(array)!;
    }
}
