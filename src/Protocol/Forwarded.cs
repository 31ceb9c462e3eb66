using System.Runtime.CompilerServices;

// These types were released in this assembly, and programs that were built against it still look for them here.
[assembly: TypeForwardedTo(typeof(FaultCause))]
[assembly: TypeForwardedTo(typeof(FaultChannel))]
[assembly: TypeForwardedTo(typeof(SampleType))]
[assembly: TypeForwardedTo(typeof(Syndrome))]
