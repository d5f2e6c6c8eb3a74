using GpuPrev.Kernels;

namespace GpuPrev.Backends;

/// <summary>A kernel in one precision: the unit that a device compiles.</summary>
internal readonly record struct KernelId(Type Kernel, Precision Precision)
{
    /// <summary>Found by reflection, so that a new kernel joins every check without being listed.</summary>
    public static IEnumerable<KernelId> All =>
        from type in typeof(IKernel).Assembly.GetTypes()
        where type.IsValueType && type.IsAssignableTo(typeof(IKernel))
        from kernel in Instances(type)
        from precision in Enum.GetValues<Precision>()
        where precision == Precision.Double || kernel.IsAssignableTo(typeof(IEitherPrecisionKernel))
        select new KernelId(kernel, precision);

    /// <summary>Such as "ExactKernelBlaker-Double".</summary>
    public override string ToString() => $"{NameOf(Kernel)}-{Precision}";

    private static string NameOf(Type type) =>
        type.Name.Split('`')[0] + string.Concat(type.GenericTypeArguments.Select(NameOf));

    private static IEnumerable<Type> Instances(Type kernel) =>
        !kernel.IsGenericTypeDefinition
            ? [kernel]
            : from argument in kernel.Assembly.GetTypes()
            where
                argument.IsValueType
                && kernel.GetGenericArguments()[0].GetGenericParameterConstraints().All(argument.IsAssignableTo)
            from instance in Instances(argument)
            select kernel.MakeGenericType(instance);
}
